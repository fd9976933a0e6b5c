//! Zooming and scrolling the sheet, and its nodes' numbers.

use egui::{Event, Modifiers, PointerButton, Pos2, Vec2, vec2};

use crate::designing::assert_one_undo_gives_the_starter;
use crate::drawing::{at, is_the_starter, sheet, stroke};
use crate::rig::Rig;

/// Where a node's number is written, if it is on the sheet.
fn number(rig: &Rig, number: usize) -> Option<Pos2> {
    let places = rig.texts().into_iter().filter(|text| text.0 == number.to_string());
    places.map(|text| text.1.center()).find(|&place| rig.rect("Sheet").contains(place))
}

fn width(rig: &Rig) -> f32 {
    number(rig, 5).unwrap().x - number(rig, 1).unwrap().x
}

#[test]
fn each_node_has_the_number_that_messages_give_it() {
    let mut rig = sheet();
    for (node, count) in rig.mechanism().nodes.iter().zip(1..) {
        let place = at(&rig, node.position[0] as f32, node.position[1] as f32);
        assert!(number(&rig, count).unwrap().distance(place) < 40.0, "{count}");
    }
    rig.click_at(at(&rig, 0.2, 0.35));
    rig.assert_says("between Anchor 1 and Mass 2");
}

#[test]
fn zooming_out_gives_room_to_draw_in() {
    let mut rig = sheet();
    let whole = width(&rig);
    rig.click(&["Zoom out of the sheet"]);
    assert!((width(&rig) - 0.5 * whole).abs() < 2.0 && is_the_starter(&rig));
    let before = number(&rig, 1).unwrap();
    rig.click(&["Spring tool"]);
    stroke(&mut rig, [0.6, 0.425], [0.95, 0.05]);
    let nodes = rig.mechanism().nodes;
    assert!(nodes[8].position[0] > nodes[4].position[0] + 0.3, "{nodes:?}");
    assert!(number(&rig, 1).unwrap().distance(before) < 2.0, "nothing else moved");
    assert!(number(&rig, 9).unwrap().distance(at(&rig, 0.95, 0.05)) < 35.0);
    assert_one_undo_gives_the_starter(&mut rig);
}

#[test]
fn the_sheet_is_panned_and_fit_brings_everything_back() {
    let mut rig = sheet();
    let (start, travel) = (number(&rig, 3).unwrap(), vec2(60.0, 25.0));
    let has_moved = |rig: &Rig, by: Vec2| number(rig, 3).unwrap().distance(start + by) < 1.5;
    let (from, button) = (at(&rig, 0.5, 0.35), PointerButton::Secondary);
    let press =
        |pos, pressed| Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE };
    let half_way = Event::PointerMoved(from + 0.5 * travel);
    let there = Event::PointerMoved(from + travel);
    for event in
        [Event::PointerMoved(from), press(from, true), half_way, there, press(from + travel, false)]
    {
        rig.harness.event(event);
        rig.step();
    }
    assert!(has_moved(&rig, travel));
    rig.click(&["Pan tool"]);
    rig.drag(from + travel, -2.0 * travel);
    assert!(has_moved(&rig, -travel) && is_the_starter(&rig));

    rig.wheel(from, 8.0);
    assert!(number(&rig, 1).is_none());
    rig.click(&["Fit the sheet"]);
    assert!((1..=8).all(|count| number(&rig, count).is_some()));
    assert!(width(&rig) > 0.8 * rig.rect("Sheet").width());
}

#[test]
fn values_give_way_where_they_would_cover_other_text() {
    let mut rig = sheet();
    assert!(rig.says("118 kN/m") && rig.says("250 mN·s/m"));
    rig.automate("model=Membrane, masses=20");
    rig.click(&["Edit as Custom"]);
    let texts = rig.texts();
    for (text, rect, _) in texts.iter().filter(|text| text.0.ends_with("/m")) {
        let covered = texts.iter().filter(|other| other.1.intersects(rect.shrink(1.0)));
        assert_eq!(covered.count(), 1, "{text}");
    }
}
