//! Velocity, Key and Pressure, which each voice has for itself.

use dashpot::engine::{Param, Settings};

use crate::cases::{Worst, case, resonators, row, with};
use crate::host::Event::{self, Midi};
use crate::host::{Audio, Host, OFFLINE};
use crate::signals::{both, both_peak, db, difference, silence};

const OWNED: [Param; 13] = {
    use Param::*;
    [
        Cutoff, Resonance, Loss, Drive, Strike, Pickup, Width, Tilt, Hardness, Hammer, Damper,
        EnvAmount, LfoAmount,
    ]
};
const LEN: usize = 2400;

fn keyed(model: &str, changes: &str) -> Settings {
    let rest = "cutoff=C4, key_track=100, resonance=60, masses=12, loss=0.99, drive=30, hammer=50, damper=40";
    case(model, &format!("{rest}, lfo_amount=1.2, lfo_shape=square, strike=40, {changes}"))
}

fn play(settings: &Settings, input: &Audio, events: &[(usize, Event)]) -> Audio {
    Host::playing(settings, OFFLINE).render(input, events)
}

fn turned(mut settings: Settings, target: Param, travel: f64) -> Settings {
    settings.set(target, target.value_at(target.position_of(settings.get(target)) + travel));
    settings
}

/// A note on a channel of its own, as in MPE. It is pressed, struck, and then let go.
fn note(time: usize, channel: u8, [key, velocity, pressure]: [u8; 3]) -> [(usize, Event); 3] {
    [
        (time, Midi([0xd0 | channel, pressure, 0])),
        (time, Midi([0x90 | channel, key, velocity])),
        (1600, Midi([0x80 | channel, key, 0])),
    ]
}

#[test]
fn a_chord_is_the_sum_of_its_notes_each_with_the_knob_turned_by_its_own_touch() {
    let (mut worst, hit) = (Worst::default(), both(LEN, |n| 0.3 * f64::from(n == 900)));
    let touches = [[45, 120, 10], [81, 50, 100]];
    let notes = [note(0, 1, touches[0]), note(333, 2, touches[1])];
    let mut chord = notes.concat();
    chord.sort_by_key(|event| event.0);
    for model in resonators() {
        let rest = keyed(model, "voices=4");
        for (index, target) in
            OWNED.into_iter().filter(|&it| rest.why_idle(it).is_none()).enumerate()
        {
            for (place, source) in ["Key", "Velocity", "Pressure"].into_iter().enumerate() {
                // String tries every pair, and the others one source for each target.
                if model != "String" && place != index % 3 {
                    continue;
                }
                let whole = play(&with(rest, &row(source, target.name(), 25.4)), &hit, &chord);
                let mut left = whole.clone();
                for (note, touch) in notes.iter().zip(touches) {
                    let sent = f64::from(touch[place]);
                    let level = if source == "Key" { (sent - 60.0) / 60.0 } else { sent / 127.0 };
                    left =
                        difference(&left, &play(&turned(rest, target, 0.254 * level), &hit, note));
                }
                // A knob keeps five or six digits, and 25.4 % of a 127th needs few.
                let error_db = db(both_peak(&left) / both_peak(&whole));
                worst.at_most(error_db, -60.0, format_args!("{model}, {source} to {target:?}"));
            }
        }
    }
    worst.finish();
}

#[test]
fn a_lone_voice_is_struck_with_its_new_note_s_touch_at_once() {
    let mut worst = Worst::default();
    let events = [(1000, Midi([0x90, 60, 40]))];
    for model in resonators() {
        let rest = keyed(model, "drive=0");
        for target in [Param::Hardness, Param::Hammer, Param::Resonance, Param::Strike] {
            let found =
                play(&with(rest, &row("Velocity", target.name(), 30.0)), &silence(LEN), &events);
            let expected = play(&turned(rest, target, 0.3 * 40.0 / 127.0), &silence(LEN), &events);
            let error_db = db(both_peak(&difference(&found, &expected)) / both_peak(&expected));
            worst.at_most(error_db, -80.0, format_args!("{model}, {target:?}"));
        }
    }
    worst.finish();
}

#[test]
fn a_row_alone_can_raise_the_hammer() {
    let settings = keyed("Bar", &format!("hammer=0, voices=2, {}", row("Key", "Hammer", 100.0)));
    let chord = [(500, Midi([0x90, 90, 127])), (500, Midi([0x90, 50, 127]))];
    let [both, low] = [&chord[..], &chord[1..]].map(|notes| play(&settings, &silence(LEN), notes));
    assert!(both_peak(&both) > 0.05 && both_peak(&low) == 0.0);
}

#[test]
fn pressure_on_one_note_leaves_the_others_as_they_were_through_a_morph() {
    let mut worst = Worst::default();
    let [low, high] = [(0, Event::Note(50)), (0, Event::Note(70))];
    let (morph, press) = ((10, Event::Set(Param::Shape, 0.3)), (700, Event::Press(70, 1.0)));
    for model in resonators() {
        for target in ["Cutoff", "Pickup"] {
            let settings = keyed(model, &format!("voices=2, {}", row("Pressure", target, 20.0)));
            let play = |events: &[_]| play(&settings, &silence(5000), events);
            let whole = play(&[low, high, morph, press]);
            let left =
                difference(&difference(&whole, &play(&[high, morph, press])), &play(&[low, morph]));
            worst.at_most(
                db(both_peak(&left) / both_peak(&whole)),
                -110.0,
                format_args!("{model}, {target}"),
            );
            let is_idle = settings.why_idle(Param::Mod1Amount).is_some();
            assert_eq!(whole == play(&[low, high, morph]), is_idle, "{model}, {target}");
        }
    }
    worst.finish();
}
