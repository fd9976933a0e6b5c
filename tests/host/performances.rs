//! Seeded random performances, against a plain model of the rules in `docs/midi.md`.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::cases::{case, in_both, in_turn, rings_at, row, struck, with};
use crate::host::Event::{self, Choke, Midi};
use crate::host::{Host, OFFLINE};
use crate::signals::{both_peak, peak, silence};

/// The first is MPE's master.
const CHANNELS: usize = 3;

#[derive(Clone, Copy)]
struct Note {
    channel: usize,
    key: u8,
    is_down: bool,
    is_held: bool,
    is_caught: bool,
    wheel: f64,
    pressure: f64,
}

#[derive(Clone, Copy, Default)]
struct Channel {
    wheel: f64,
    pressure: f64,
    sustain: bool,
    sostenuto: bool,
    range: Option<f64>,
}

#[derive(Default)]
struct Model {
    is_mpe: bool,
    notes: Vec<Note>,
    channels: [Channel; CHANNELS],
    lead: usize,
    played: Vec<Event>,
}

impl Model {
    /// With Bend Range at 12 semitones, and a route by which full pressure adds a 40th of Cutoff's travel.
    fn changes(&self) -> String {
        format!(
            "mpe={}, bend_range=12, {}",
            ["off", "on"][usize::from(self.is_mpe)],
            row("Pressure", "Cutoff", 2.5)
        )
    }

    fn send(&mut self, kind: u8, channel: usize, first: u8, second: u8) {
        self.played.push(Midi([kind | channel as u8, first, second]));
        // What pedals and All Notes Off reach.
        let reached = if self.is_mpe { 0..CHANNELS } else { channel..channel + 1 };
        let is_that = |note: &Note| (note.channel, note.key) == (channel, first);
        match (kind, first) {
            (0x90, key) => {
                self.notes
                    .iter_mut()
                    .filter(|it| is_that(it))
                    .for_each(|it| [it.is_down, it.is_held] = [false; 2]);
                let is_caught = self.notes.iter().any(|it| is_that(it) && it.is_caught);
                let Channel { wheel, pressure, .. } = self.channels[channel];
                self.notes.push(Note {
                    channel,
                    key,
                    is_down: true,
                    is_held: true,
                    is_caught,
                    wheel,
                    pressure,
                });
            }
            (0x80, _) => {
                self.notes.iter_mut().filter(|it| is_that(it)).for_each(|it| it.is_down = false)
            }
            (0xe0, _) => self.channels[channel].wheel = f64::from(second) / 64.0 - 1.0,
            (0xd0, value) => self.channels[channel].pressure = f64::from(value) / 127.0,
            (_, 6) => self.channels[channel].range = Some(second.into()),
            (_, 64) => self.channels[reached].iter_mut().for_each(|it| it.sustain = second >= 64),
            (_, 66) => {
                for note in self.notes.iter_mut().filter(|it| reached.contains(&it.channel)) {
                    note.is_caught |= note.is_down && !self.channels[note.channel].sostenuto;
                }
                self.channels[reached].iter_mut().for_each(|it| it.sostenuto = second >= 64);
            }
            (_, 121) => {
                let centred = if channel == 0 { reached.clone() } else { channel..channel + 1 };
                self.channels[centred].iter_mut().for_each(|it| [it.wheel, it.pressure] = [0.0; 2]);
                self.channels[reached]
                    .iter_mut()
                    .for_each(|it| [it.sustain, it.sostenuto] = [false; 2]);
            }
            (_, 123..) => {
                self.notes.iter_mut().for_each(|it| it.is_down &= !reached.contains(&it.channel))
            }
            _ => {}
        }
        for note in &mut self.notes {
            let channel = self.channels[note.channel];
            note.is_caught &= channel.sostenuto;
            note.is_held &= note.is_down || note.is_caught || channel.sustain;
            if note.is_down || note.channel == 0 || !self.is_mpe {
                (note.wheel, note.pressure) = (channel.wheel, channel.pressure);
            }
        }
        self.lead = self.notes.iter().rposition(|note| note.is_down).unwrap_or(self.lead);
    }

    fn improvise(&mut self, rng: &mut Rng) {
        let (channel, key) = (rng.usize(..CHANNELS), 58 + 3 * rng.u8(..3));
        match rng.u8(..20) {
            0..5 => self.send(0x90, channel, key, 127),
            5..10 => {
                let down = rng.choice(Vec::from_iter(self.notes.iter().filter(|it| it.is_down)));
                let (channel, key) = down.map_or((channel, key), |it| (it.channel, it.key));
                self.send(0x80, channel, key, 0);
            }
            10..12 => self.send(0xe0, channel, 0, rng.u8(40..90)),
            12..14 => self.send(0xd0, channel, rng.u8(..128), 0),
            14..16 => self.send(0xb0, channel, 64, rng.u8(..128)),
            16 | 17 => self.send(0xb0, channel, 66, rng.u8(..128)),
            18 => self.send(0xb0, channel, *rng.choice(&[121, 121, 123, 126]).unwrap(), 0),
            _ => [(101, 0), (100, 0), (6, rng.u8(..20))]
                .into_iter()
                .for_each(|it| self.send(0xb0, channel, it.0, it.1)),
        }
    }

    fn held(&self) -> BTreeSet<(i16, i16)> {
        self.notes
            .iter()
            .filter(|it| it.is_held)
            .map(|it| (it.channel as i16, it.key.into()))
            .collect()
    }

    fn lead_pitch(&self) -> f64 {
        let (note, master) = (self.notes[self.lead], self.channels[0]);
        let share = f64::from(self.is_mpe && note.channel != 0);
        let bend = note.wheel * self.channels[note.channel].range.unwrap_or(12.0)
            + share * master.wheel * master.range.unwrap_or(2.0);
        let pressure = (note.pressure + share * master.pressure).min(1.0);
        f64::from(note.key) + bend + pressure * 0.025 * 12.0 * 1000_f64.log2()
    }
}

/// A filter's note ends just when nothing holds it, so the ends show what the plugin holds.
#[test]
fn after_every_message_the_plugin_holds_the_notes_that_the_model_does() {
    for seed in 0..20 {
        let (mut model, mut rng) =
            (Model { is_mpe: seed % 2 == 0, ..Model::default() }, Rng::with_seed(seed));
        let (mut host, mut held) =
            (Host::playing(&case("RC", &model.changes()), OFFLINE), BTreeSet::new());
        for step in 0..300 {
            model.improvise(&mut rng);
            let played = std::mem::take(&mut model.played);
            if let [Midi([status @ 0x90..0xa0, key, _])] = played[..] {
                held.insert((i16::from(status & 15), i16::from(key)));
            }
            host.render(&silence(400), &in_turn(&played));
            for (channel, key, _) in host.player().take_endings() {
                assert!(held.remove(&(channel, key)), "seed {seed}, step {step}");
            }
            assert_eq!(held, model.held(), "seed {seed}, step {step}: {played:?}");
        }
    }
}

#[test]
fn no_note_sticks_in_either_format() {
    for seed in 0..24 {
        let (mut model, mut rng) =
            (Model { is_mpe: seed % 2 == 0, ..Model::default() }, Rng::with_seed(seed));
        (0..200).for_each(|_| model.improvise(&mut rng));
        // The player lifts just what the model says is still down.
        while let Some(&note) = model.notes.iter().find(|note| note.is_down) {
            model.send(0x80, note.channel, note.key, 0);
        }
        for channel in 0..CHANNELS {
            model.send(0xb0, channel, 64, 0);
            if model.channels[channel].sostenuto {
                model.send(0xb0, channel, 66, 0);
            }
        }
        let (events, voices) = (in_turn(&model.played), [1, 2, 16][seed as usize % 3]);
        let settings = with(struck(&model.changes()), &format!("damper=100, voices={voices}"));
        let end = events.last().unwrap().0 + 9000;
        for output in in_both(&settings, &silence(end + 99), &events) {
            assert!(both_peak(&output) > 0.1);
            assert_eq!(peak(&output[0][end..]), 0.0, "seed {seed}");
        }
    }
}

#[test]
fn one_voice_agrees_with_the_newest_of_many_and_with_the_model() {
    for seed in 0..120 {
        let (mut model, mut rng) =
            (Model { is_mpe: seed % 2 == 0, ..Model::default() }, Rng::with_seed(seed));
        model.send(0x90, 0, 70, 127);
        (0..rng.u8(5..40)).for_each(|_| model.improvise(&mut rng));
        // With the others choked, only the lead note is left to hear.
        let lead = model.notes[model.lead];
        let others =
            model.notes.iter().filter(|it| (it.channel, it.key) != (lead.channel, lead.key));
        let chokes = Vec::from_iter(others.map(|it| Choke(it.channel as u16, it.key.into())));
        let events = in_turn(&[&model.played[..], &chokes].concat());
        for voices in [1, 16] {
            let settings = with(struck(&model.changes()), &format!("voices={voices}"));
            let output = Host::playing(&settings, OFFLINE)
                .render(&silence(100 * events.len() + 20_000), &events);
            assert!(
                rings_at(&output, model.lead_pitch()),
                "seed {seed}, {voices} voices: {events:?}"
            );
        }
    }
}
