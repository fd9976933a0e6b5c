//! Keys that are the editor's only while something on screen listens for them.

use egui::{Context, Id, Key, Modifiers};

/// Each key, whether it needs Ctrl or Cmd, and the last frame that listened for it.
#[derive(Clone, Default)]
struct Claims(Vec<(Key, bool, u64)>);

/// Takes a press of this key. Asking in every frame also keeps the key from the host.
pub fn is_pressed(context: &Context, modifiers: Modifiers, key: Key) -> bool {
    let frame = context.cumulative_frame_nr();
    context.data_mut(|data| {
        let Claims(claims) = data.get_temp_mut_or_default(Id::unique("shortcuts"));
        claims.retain(|claim| (claim.0, claim.1) != (key, modifiers.command));
        claims.push((key, modifiers.command, frame));
    });
    context.input_mut(|input| input.consume_key(modifiers, key))
}

/// The keys that this frame or the last listened for.
pub fn claimed(context: &Context, has_command: bool) -> Vec<Key> {
    let frame = context.cumulative_frame_nr();
    let Claims(claims) =
        context.data(|data| data.get_temp(Id::unique("shortcuts"))).unwrap_or_default();
    let live = claims.into_iter().filter(|claim| claim.1 == has_command && claim.2 + 1 >= frame);
    live.map(|claim| claim.0).collect()
}
