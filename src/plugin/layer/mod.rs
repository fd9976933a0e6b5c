//! Our layer round the framework's CLAP and VST3 entry points, through its public interface.
//!
//! The framework keeps the descriptions, activation and CLAP's window. The layer takes over what
//! nice-plug 0.4.2 gets wrong or lacks, and each row can go when that is mended.
//!
//! | the layer keeps | because the framework |
//! |---|---|
//! | values and edits | waits for the host to echo an edit, which Ardour does not for a parameter that cannot be automated; loses a value that is set under modulation, and reports the modulated one; sends each change to a shared thread, whose death aborts the host; plays VST3's lines as steps; flags no list |
//! | the state and presets | stores its own values; never marks the project as changed, nor tells a VST3 host of new values; has no part in CLAP's presets |
//! | the offline mode | gives VST3's one activation late, and restarts a CLAP plugin for it |
//! | latency and tail | announces a latency from that same thread, and restarts CLAP twice for it; has no tail before the first block, and announces none |
//! | the buffers | reads null channels and buses that the host did not give; plays the output's old contents where there is no input; mixes up channels that share a buffer; writes no silence flags |
//! | the sidechain's bus | in VST3, matches its width against the input's, and refuses a layout without it |
//! | notes | drops VST3's tunings, and its notes in a block of no samples; aborts on an empty SysEx; ends no CLAP note; lists expressions that do nothing |
//! | CLAP's transport events | adds their offset in the block twice |
//! | CLAP's sleep | takes it for a reset |
//! | the CLAP host that the framework sees | aborts as it opens an editor in one that lacks its own side of `clap.gui` |
//! | CLAP's note port | does not offer MPE |
//! | the instrument's name and buses | would be compiled again for a second plugin |
//! | the check that the audio thread does not allocate | checks only inside its own calls |
//! | VST3's MIDI controllers | lists 2,080 parameters for them |
//! | VST3's view | edits from the window's thread, leaks two descriptors at each opening, and keeps the window's true size from the host |

mod clap;
mod vst3;

use crate::dsp::notes::Address;
use crate::engine::Param;

/// The framework knows nothing of this input. The layer lists it after the main one.
const SIDECHAIN_NAME: &str = "Sidechain";

/// In both formats, -1 stands for none.
fn note_id(id: i32) -> Option<u32> {
    (id != -1).then_some(id.cast_unsigned())
}

/// The notes that a host means. A negative number matches any, and one past its range names none.
fn address(channel: i16, key: i16, id: i32) -> Option<Address> {
    (channel < 16 && key < 128).then(|| Address {
        channel: channel.try_into().ok(),
        key: key.try_into().ok(),
        id: note_id(id),
    })
}

/// The framework's number for each parameter, in the order of [`Param::ALL`].
struct Ids(Box<[u32]>);

impl Ids {
    fn new(id_at: impl FnMut(u32) -> u32) -> Self {
        Self((0..Param::ALL.len() as u32).map(id_at).collect())
    }

    fn of(&self, param: Param) -> u32 {
        self.0[param as usize]
    }

    fn param(&self, id: u32) -> Option<Param> {
        self.0.iter().position(|&known| known == id).map(|index| Param::ALL[index])
    }
}

/// Whether it worked. If not, the log says why.
fn logged(what: &str, result: crate::Result<()>) -> bool {
    result.inspect_err(|error| nice_plug::nice_error!("{what}: {error}")).is_ok()
}
