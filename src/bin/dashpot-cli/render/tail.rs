//! What rings on after the input.

use std::f64::consts::PI;

use dashpot::Result;

use super::BLOCK_FRAMES;
use super::player::Player;

/// The engine's tails end in exact zeros. This many seconds of them is the end.
const SILENCE_S: f64 = 0.25;
/// The engine itself fades out whatever still rings just before this.
const LONGEST_S: f64 = 120.0;
/// How long a model that oscillates by itself plays on, and how much of that is its fade.
const SINGING_S: f64 = 2.0;
const SINGING_FADE_S: f64 = 0.5;
/// Keeps a tail that is cut short from ending in a click.
const CUT_FADE_S: f64 = 0.01;

/// Writes exactly `frames` frames, or with `None`, all there is. If that had to be cut short, it
/// gives the seconds that it wrote.
pub fn append(
    player: &mut Player,
    frames: Option<u64>,
    mut write: impl FnMut(&[f32]) -> Result<()>,
) -> Result<Option<f64>> {
    let (rate_hz, channels) = (player.rate_hz, player.channels);
    let (limit_s, fade_s) =
        if player.sings() { (SINGING_S, SINGING_FADE_S) } else { (LONGEST_S, CUT_FADE_S) };
    let limit = frames.unwrap_or((limit_s * rate_hz) as u64);
    let fade_frames = (fade_s * rate_hz).min(limit as f64);
    // Silent frames are only counted, until sound follows them.
    let (mut played, mut silent) = (0, 0);
    while played < limit {
        let block = player.ring((limit - played).min(BLOCK_FRAMES as u64) as usize)?;
        for frame in block.chunks_exact_mut(channels) {
            let part = (limit - played) as f64 / fade_frames;
            played += 1;
            if part < 1.0 {
                let gain = 0.5 - 0.5 * (PI * part).cos();
                frame.iter_mut().for_each(|sample| *sample *= gain as f32);
            }
        }
        let last_sound = block.iter().rposition(|&sample| sample != 0.0);
        let sounding = match frames {
            Some(_) => block.len(),
            None => last_sound.map_or(0, |last| (last + 1).next_multiple_of(channels)),
        };
        if sounding > 0 {
            write(&vec![0.0; std::mem::take(&mut silent) * channels])?;
            write(&block[..sounding])?;
        }
        silent += (block.len() - sounding) / channels;
        if silent as f64 >= SILENCE_S * rate_hz {
            return Ok(None);
        }
    }
    Ok(frames.is_none().then_some(limit_s))
}
