//! The plugin: the engine behind the framework's trait, and our layer round the framework.

mod block;
mod change;
mod endings;
mod formats;
mod layer;
mod link;
mod listing;
mod player;
mod state;
mod vstpreset;

use std::sync::Arc;

use nice_plug::midi::MidiResult;
use nice_plug::prelude::{
    ActivateContext, AudioIOLayout, AuxiliaryBuffers, Buffer, BufferConfig, MidiConfig, Params,
    Plugin, PluginApi, ProcessContext, ProcessStatus, new_nonzero_u32,
};

use crate::dsp::notes::Message;
use crate::editor::Launcher;
use crate::instance::monitor::Source;
use block::Block;
use change::{Change, Song};
use link::Link;
use listing::Listing;
pub use vstpreset::{Written, write_vst3_presets};

/// Either plugin, as the framework sees it.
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
        // The standalone app starts with a sound, so that it is heard with nothing plugged in.
        if context.plugin_api() == PluginApi::Standalone {
            self.link.shared.monitor.set_test_sound(Source::Drums);
        }
        let activated = self.link.activate(config.sample_rate.into(), channels);
        activated.inspect_err(|error| nice_plug::nice_error!("{error}")).is_ok()
    }

    fn deactivate(&mut self) {
        self.link.deactivate();
    }

    fn reset(&mut self) {
        self.link.reset();
    }

    /// Only the standalone app comes this way. In a host, the layer reads the block itself.
    fn process(
        &mut self,
        buffer: &mut Buffer,
        _: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let transport = context.transport();
        let song = Song {
            tempo_bpm: transport.tempo,
            position_beats: transport.pos_beats().filter(|_| transport.playing),
            signature: transport.time_sig_numerator.zip(transport.time_sig_denominator),
            bar_start_beats: transport.bar_start_pos_beats(),
        };
        let notes = std::iter::from_fn(|| context.next_event()).filter_map(|event| {
            let time = event.timing();
            let MidiResult::Basic(bytes) = event.as_midi()? else { return None };
            Some((time, Change::Note(Message::of_midi(bytes)?)))
        });
        let (len, mut channels) = (buffer.samples(), [std::ptr::null_mut(); 2]);
        for (pointer, channel) in channels.iter_mut().zip(buffer.as_slice()) {
            *pointer = channel.as_mut_ptr();
        }
        let input = &channels[..if self.has_mono_input { 1 } else { 2 }];
        // SAFETY: each channel has `len` samples, and the buffer is not touched meanwhile.
        let mut block = unsafe { Block::new(input, &[], &channels, len) };
        self.link.play(&mut block, &mut [(0, Change::Song(song))].into_iter().chain(notes), drop);
        ProcessStatus::KeepAlive
    }
}
