//! Which keys are the editor's. The rest are the host's, such as the space bar for its transport.

use egui::{Context, Key, Popup};
use nice_plug_egui::KeyCapture;

use crate::editor::state::shortcuts;

/// Undo and redo, with Ctrl or Cmd.
const COMMANDS: [Key; 2] = [Key::Z, Key::Y];
/// Meant for a part of a network, Delete or Backspace would erase a region in the host.
const PLAIN: [Key; 3] = [Key::Delete, Key::Backspace, Key::Tab];

/// The keys that the editor would use at one moment, or `None` for all of them.
pub fn wanted(context: &Context, has_command: bool) -> Option<Vec<Key>> {
    if context.memory(|memory| memory.focused().is_some()) {
        return None;
    }
    let has_dialog = context.memory(|memory| memory.top_modal_layer().is_some());
    let escape = (has_dialog || Popup::is_any_open(context)).then_some(Key::Escape);
    let commands = COMMANDS.into_iter().filter(|_| has_command);
    let claimed = shortcuts::claimed(context, has_command);
    Some(PLAIN.into_iter().chain(escape).chain(commands).chain(claimed).collect())
}

/// The same for the window library, which heeds it only on macOS.
pub fn capture(context: &Context) -> KeyCapture {
    let has_command = context.input(|input| input.modifiers.command);
    wanted(context, has_command).map_or(KeyCapture::CaptureAll, |keys| {
        // Both libraries name their variants as the web does, as in `ArrowUp`.
        let names =
            keys.into_iter().flat_map(|key| [format!("{key:?}"), key.name().to_lowercase()]);
        KeyCapture::CaptureKeys(names.filter_map(|name: String| name.parse().ok()).collect())
    })
}

#[cfg(test)]
mod tests {
    use egui::{Modifiers, RawInput};

    use super::*;

    #[test]
    fn a_shortcut_is_kept_from_the_host_only_while_something_listens_for_it() {
        let context = Context::default();
        let frame = |listens: bool| {
            let mut kept = (false, false, false);
            let mut output = context.run_ui(RawInput::default(), |ui| {
                if listens {
                    shortcuts::is_pressed(ui.ctx(), Modifiers::NONE, Key::ArrowDown);
                    shortcuts::is_pressed(ui.ctx(), Modifiers::COMMAND, Key::D);
                }
                let KeyCapture::CaptureKeys(keys) = capture(ui.ctx()) else { panic!("all keys") };
                let has_d = |has_command| wanted(ui.ctx(), has_command).unwrap().contains(&Key::D);
                kept = (keys.contains(&"ArrowDown".parse().unwrap()), has_d(true), has_d(false));
            });
            output.textures_delta.clear();
            kept
        };
        assert_eq!(frame(false), (false, false, false));
        assert_eq!(frame(true), (true, true, false));
        frame(false);
        assert_eq!(frame(false), (false, false, false));
    }
}
