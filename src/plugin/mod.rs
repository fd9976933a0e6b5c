//! The plugin: the engine behind the framework's trait, and our layer round the framework.

mod change;
mod formats;
mod layer;
mod link;
mod listing;
mod notes;
mod player;
mod state;

use std::sync::Arc;

use nice_plug::prelude::{
    ActivateContext, AudioIOLayout, AuxiliaryBuffers, Buffer, BufferConfig, MidiConfig, Params,
    Plugin, PluginApi, ProcessContext, ProcessStatus, new_nonzero_u32,
};

use crate::editor::Launcher;
use crate::instance::monitor::Source;
use change::{Change, Song};
use link::Link;
use listing::Listing;

/// The effect, as the framework sees it.
pub struct Dashpot {
    link: Arc<Link>,
    listing: Arc<Listing>,
    has_mono_input: bool,
}

impl Default for Dashpot {
    fn default() -> Self {
        Self { link: Link::accept(), listing: Arc::new(Listing::new()), has_mono_input: false }
    }
}

const fn layout(inputs: u32, outputs: u32) -> AudioIOLayout {
    AudioIOLayout {
        main_input_channels: Some(new_nonzero_u32(inputs)),
        main_output_channels: Some(new_nonzero_u32(outputs)),
        ..AudioIOLayout::const_default()
    }
}

impl Plugin for Dashpot {
    const NAME: &'static str = "Dashpot";
    const VENDOR: &'static str = "Dashpot";
    const URL: &'static str = "";
    const EMAIL: &'static str = "";
    const VERSION: &'static str = env!("CARGO_PKG_VERSION");
    // CLAP projects store a layout's place in this list.
    const AUDIO_IO_LAYOUTS: &'static [AudioIOLayout] = &[layout(2, 2), layout(1, 1), layout(1, 2)];
    const MIDI_INPUT: MidiConfig = MidiConfig::MidiCCs;

    type Editor = Launcher;
    type SysExMessage = ();
    type BackgroundTask = ();

    fn params(&self) -> Arc<dyn Params> {
        self.listing.clone()
    }

    fn editor(&mut self, _: nice_plug::prelude::AsyncExecutor<Self>) -> Option<Launcher> {
        Launcher::is_supported().then(|| Launcher::new(self.link.shared.clone()))
    }

    fn activate(
        &mut self,
        layout: &AudioIOLayout,
        config: &BufferConfig,
        context: &mut impl ActivateContext<Self>,
    ) -> bool {
        let channels = layout.main_output_channels.map_or(2, |count| count.get() as usize);
        self.has_mono_input = layout.main_input_channels.is_some_and(|count| count.get() == 1);
        let api = context.plugin_api();
        // The standalone app starts with a sound, so that it is heard with nothing plugged in.
        if api == PluginApi::Standalone {
            self.link.shared.monitor.set_test_sound(Source::Drums);
        }
        // CLAP lets the latency change only during activation.
        let activated =
            self.link.activate(config.sample_rate.into(), channels, api == PluginApi::Clap);
        activated.inspect_err(|error| nice_plug::nice_error!("{error}")).is_ok()
    }

    fn deactivate(&mut self) {
        self.link.deactivate();
    }

    fn reset(&mut self) {
        self.link.reset();
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        _: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        if let ([left, right], true) = (buffer.as_slice(), self.has_mono_input) {
            right.copy_from_slice(left);
        }
        let transport = context.transport();
        let song = Song {
            tempo_bpm: transport.tempo,
            position_beats: transport.pos_beats().filter(|_| transport.playing),
            signature: transport.time_sig_numerator.zip(transport.time_sig_denominator),
            bar_start_beats: transport.bar_start_pos_beats(),
        };
        let notes = std::iter::from_fn(|| context.next_event());
        let notes = notes.map(|event| (event.timing(), Change::Note(event)));
        self.link.play(buffer.as_slice(), song, notes);
        // The layer reports the tail.
        ProcessStatus::KeepAlive
    }
}
