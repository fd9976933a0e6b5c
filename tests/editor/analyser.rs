//! The response plot's range, the spectra, and Compare on a body.

use egui::{Rect, Shape};

use crate::rig::Rig;

/// The numbers beside the plot, from the top down.
fn scale(rig: &mut Rig, is_right: bool) -> Vec<f64> {
    // The scale slides to its place.
    (0..30).for_each(|_| rig.step());
    let plot = rig.rect("Response plot");
    let columns = if is_right {
        plot.right()..=plot.right() + 36.0
    } else {
        plot.left() - 34.0..=plot.left()
    };
    let margin = Rect::from_x_y_ranges(columns, plot.y_range().expand(7.0));
    let texts = rig.texts().into_iter().filter(|text| margin.contains_rect(text.1));
    let mut numbers =
        Vec::from_iter(texts.filter_map(|text| text.0.replace('−', "-").parse().ok()));
    numbers.sort_by(|a: &f64, b| b.total_cmp(a));
    numbers
}

/// The input's line is the last that has a point for most bands, before the curves.
fn spectra(rig: &Rig) -> Vec<Vec<egui::Pos2>> {
    let shapes = rig.shapes_in(rig.rect("Response plot").expand(12.0)).into_iter();
    let lines = shapes.filter_map(|shape| match shape {
        Shape::Path(line) if line.points.len() > 100 => Some(line.points),
        _ => None,
    });
    lines.take(2).collect()
}

#[test]
fn the_range_is_chosen_and_stored() {
    let mut rig = Rig::open();
    assert_eq!(scale(&mut rig, false), [12.0, 0.0, -12.0, -24.0, -36.0, -48.0, -60.0]);
    rig.click(&["Range", "24 dB"]);
    rig.reopen();
    assert_eq!(scale(&mut rig, false), [3.0, 0.0, -3.0, -6.0, -9.0, -12.0, -15.0, -18.0]);
}

#[test]
fn auto_fit_shows_a_gentle_curve_and_a_tall_one_whole() {
    let mut rig = Rig::open();
    rig.click(&["Range", "Auto-fit"]);
    // Half of the input is left, so it falls by 6 dB.
    rig.automate("model=RC, mix=50, output=-20");
    let gentle = scale(&mut rig, false);
    assert!(gentle[0] <= -18.0 && (-36.0..=-27.0).contains(gentle.last().unwrap()), "{gentle:?}");
    // Q 200 is 46 dB.
    rig.automate("model=Mass-Spring, mix=100, output=0, resonance=100, loss=1");
    let tall = scale(&mut rig, false);
    assert!(tall[0] >= 36.0 && *tall.last().unwrap() <= -48.0, "{tall:?}");
}

#[test]
fn the_spectra_have_a_scale_of_their_own() {
    let mut rig = Rig::open();
    assert!(rig.reads("dBFS"));
    assert_eq!(scale(&mut rig, true), [12.0, 0.0, -12.0, -24.0, -36.0, -48.0, -60.0, -72.0, -84.0]);
    rig.click(&["Spectra"]);
    assert!(!rig.reads("dBFS") && !rig.has("Freeze"));
}

#[test]
fn the_input_is_drawn_over_a_louder_output_and_freeze_holds_both() {
    let mut rig = Rig::open();
    rig.automate("mix=0, output=12, limiter=Off");
    rig.click(&["Source", "Noise"]);
    rig.play(20);
    rig.click(&["Freeze"]);
    let frozen = spectra(&rig);
    let height = |line: &Vec<egui::Pos2>| line[line.len() - 40].y;
    let gap_db =
        (height(&frozen[1]) - height(&frozen[0])) * 102.0 / rig.rect("Response plot").height();
    assert!((gap_db - 12.0).abs() < 3.0, "{gap_db}");
    rig.play(10);
    assert_eq!(spectra(&rig), frozen);
    rig.click(&["Freeze"]);
    rig.play(10);
    assert_ne!(spectra(&rig), frozen);
}

#[test]
fn compare_gives_each_map_of_a_body_a_lane_and_leaves_out_what_cannot_be_played() {
    let mut rig = Rig::open();
    rig.click(&["Compare"]);
    assert!(rig.has("Key: Matched"));
    rig.automate("model=Ladder, method=Matched");
    assert!(rig.has("Key: Bilinear") && !rig.has("Key: Matched"));
    rig.automate("model=Waveguide");
    assert!(!rig.has("Key: Bilinear") && !rig.has("Key: Backward"));
    rig.automate("model=String, method=Prewarped");
    assert!(!rig.has("Key: Matched"));
    let places = ["Response plot", "Key: Bilinear", "Key: Backward", "Key: Forward: unstable"]
        .map(|it| rig.rect(it));
    for pair in places.windows(2) {
        assert!(pair[0].bottom() < pair[1].top() && pair[0].x_range() == pair[1].x_range());
    }
}
