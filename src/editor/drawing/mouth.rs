//! Mouth's drawing: the vocal tract as a tube, which takes each vowel's shape as it plays.

use egui::{Align2, Mesh};

use super::diagram::Diagram;
use super::symbols::{arrow, wall};
use crate::dsp::filters::vocal_tract::{self, PIECES, Vowels};
use crate::editor::state::activity::Activity;
use crate::editor::state::plot_data::PlotData;
use crate::editor::state::words;
use crate::editor::theme::{ANALOG, DIGITAL, FAINT, SOFT, TEXT, WELL};
use crate::editor::widgets::units::{mouth_length, si};

/// The places of the glottis and the lips, the height of the tube's axis, and a straight tube's radius.
const ENDS: [f32; 2] = [76.0, 444.0];
const AXIS: f32 = 108.0;
const RADIUS: f32 = 30.0;

/// Gives the caption.
pub fn draw(diagram: &Diagram, activity: &Activity, data: &PlotData) -> String {
    let vowel = data.request.settings.vowel;
    let (areas, formants) = (vocal_tract::areas(vowel), Vowels::table().at(vowel).formants);
    let [glottis, lips] = ENDS;
    let place = |piece: usize, side: f32| {
        let along = piece as f32 / (PIECES - 1) as f32;
        [glottis + along * (lips - glottis), AXIS + side * RADIUS * areas[piece].sqrt() as f32]
    };

    // The air is brighter where the two lowest formants compress it.
    let [first, second] = [0, 1].map(|formant| {
        let pressures = vocal_tract::pressures(&areas, formants[formant]);
        let largest = pressures.iter().fold(0.0, |largest: f64, it| largest.max(it.abs()));
        let swing = (activity.phase * formants[formant] / formants[0]).sin() / largest;
        pressures.map(|pressure| (pressure * swing) as f32)
    });
    let mut air = Mesh::default();
    for piece in 0..PIECES {
        let pressure = activity.swing * (0.6 * first[piece] + 0.4 * second[piece]);
        let colour = WELL.lerp_to_gamma(DIGITAL, (0.24 + 0.3 * pressure).clamp(0.0, 1.0));
        [-1.0, 1.0]
            .into_iter()
            .for_each(|side| air.colored_vertex(diagram.at(place(piece, side)), colour));
    }
    (2..2 * PIECES as u32).for_each(|corner| air.add_triangle(corner - 2, corner - 1, corner));
    diagram.painter.add(air);
    for side in [-1.0, 1.0] {
        diagram.wire(&Vec::from_iter((0..PIECES).map(|piece| place(piece, side))), SOFT);
    }
    diagram.part(wall, [place(0, 1.0), place(0, -1.0)], 8.0, FAINT);
    diagram.part(arrow, [[glottis - 62.0, AXIS], [glottis - 16.0, AXIS]], 9.0, ANALOG);
    diagram.part(arrow, [[lips + 14.0, AXIS], [lips + 60.0, AXIS]], 9.0, DIGITAL);
    diagram.label([glottis - 42.0, AXIS - 12.0], Align2::CENTER_BOTTOM, "throat", ANALOG);
    diagram.label([lips + 36.0, AXIS - 12.0], Align2::CENTER_BOTTOM, "lips", DIGITAL);

    let middle = 0.5 * (glottis + lips);
    let title = format!("{}, {}", words::vowel(vowel), mouth_length(data.cutoff_hz()));
    diagram.label([middle, 6.0], Align2::CENTER_TOP, &title, TEXT);
    let lowest = formants[..3].iter().map(|formant| si(formant * data.cutoff_hz(), "Hz", 3));
    let text = format!("formants at {}", Vec::from_iter(lowest).join(", "));
    diagram.label([middle, 214.0], Align2::CENTER_BOTTOM, &text, TEXT);
    "The track enters at the throat. The tube's resonances, or formants, make the vowel.".into()
}
