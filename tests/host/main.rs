//! The product's promises, held against the built plugin in a CLAP host and a VST3 host.
//!
//! Each test walks the plugin's own list of models, so a new model joins them by being listed.

#[cfg_attr(not(target_os = "linux"), expect(dead_code, reason = "only Linux lists threads"))]
#[path = "../common/alone.rs"]
mod alone;
#[path = "../common/circuits.rs"]
mod circuits;
#[path = "../common/float_mode.rs"]
mod float_mode;
#[path = "../common/host.rs"]
mod host;
#[path = "../files/ngspice.rs"]
mod ngspice;
#[path = "../common/signals.rs"]
mod signals;
#[path = "../common/vst3/mod.rs"]
mod vst3;

mod cases;

mod announcements;
mod auto_level;
mod awkward;
mod bodies;
mod bounces;
mod browser;
mod buffers;
mod circuit;
mod clicks;
mod custom;
mod drive;
mod hammer;
mod hits;
mod instances;
mod instrument;
mod keyboard;
mod laws;
mod levels;
mod low_latency;
mod matched;
mod midi;
mod modulation;
mod mouth;
mod music;
#[path = "../common/netlists.rs"]
mod netlists;
mod note_ids;
mod parameters;
mod performances;
mod picture;
mod placing;
mod pumping;
mod rates;
mod real_time;
mod recorded;
mod recovery;
mod repeatable;
mod rows;
mod sidechain;
mod sources;
mod stability;
mod state;
mod touch;
mod truth;
mod versions;
mod voices;
mod waits;
mod waveguide;
