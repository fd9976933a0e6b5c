//! Our layer round the framework's CLAP and VST3 entry points, through its public interface.
//!
//! The framework keeps the descriptions, the buffers, the notes and CLAP's window. The layer takes
//! over what nice-plug 0.4.2 gets wrong, and each row can go when that is mended.
//!
//! | the layer keeps | because the framework |
//! |---|---|
//! | values and edits | waits for the host to echo an edit, which Ardour does not for a parameter that cannot be automated; loses a value that is set under modulation, and reports the modulated one; sends each change to a shared thread, whose death aborts the host |
//! | the state | stores its own values; never marks the project as changed, nor tells a VST3 host of new values |
//! | the offline mode | gives VST3's one activation late, and restarts a CLAP plugin for it |
//! | latency and tail | announces a latency from that same thread, and restarts CLAP twice for it; has no tail before the first block, and announces none |
//! | the sidechain | reads a bus that the host did not give, and the null channels of one that is off; allocates for it in a block that is too long; in VST3, matches its width against the input's, and refuses a layout without it |
//! | CLAP's transport events | adds their offset in the block twice |
//! | whether CLAP has an editor | aborts as it opens one in a host that lacks its own side of `clap.gui` |
//! | CLAP's note port | does not offer MPE |
//! | the check that the audio thread does not allocate | checks only inside its own calls |
//! | VST3's MIDI controllers | lists 2,080 parameters for them |
//! | VST3's view | edits from the window's thread, leaks two descriptors at each opening, and keeps the window's true size from the host |

mod clap;
mod sidechain;
mod vst3;

use crate::engine::Param;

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
