//! The one tracker of notes, channels and pedals.
//!
//! It records what the player has done, and knows nothing of voices. In polyphony each voice
//! follows a [`Note`]. A monophonic voice, and every filter, follows the lead note, and gets from it
//! just what a voice of its own would.

mod channels;
mod message;
mod note;

use super::choices::GlideMode;
use super::sources::noise_at;
pub use channels::CHANNELS;
use channels::{Channels, PEDAL_DOWN, Pedals};
pub use message::{Address, Message, Touch, controller};
pub use note::{KeyState, Note};

/// The most notes that are remembered: twice the most voices.
const CAPACITY: usize = 32;
const HIGHEST_KEY: u8 = 127;
/// No bend or tuning reaches further than the whole keyboard.
pub const MAX_BEND_SEMITONES: f64 = 128.0;
/// Notes that start this close together are a chord, and do not glide from each other.
const CHORD_S: f64 = 0.01;

/// The parameters that say what the notes do.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Rules {
    pub is_mpe: bool,
    pub bend_range_semitones: f64,
    pub glide_s: f64,
    pub glide_mode: GlideMode,
}

/// When a message comes.
#[derive(Debug, Clone, Copy)]
pub struct Moment {
    pub since_reset_s: f64,
    /// `None` while the song stands still.
    pub song_beats: Option<f64>,
}

/// The controllers of which one serves all channels. Each is from 0 to 1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Controllers {
    pub mod_wheel: f64,
    pub breath: f64,
    pub expression: f64,
}

impl Controllers {
    /// Reset All Controllers leaves Expression at its top (the MIDI Association's RP-015).
    const AT_REST: Self = Self { mod_wheel: 0.0, breath: 0.0, expression: 1.0 };
}

/// The pitch of the lead note.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct LeadPitch {
    /// Counts the notes that have taken the lead.
    pub changes: u64,
    /// Whether the pitch glides to the last of those.
    pub glides: bool,
    /// The key with its own tuning, above middle C.
    pub note_octaves: f64,
    pub bend_octaves: f64,
}

impl LeadPitch {
    pub fn octaves(&self) -> f64 {
        self.note_octaves + self.bend_octaves
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Notes {
    /// The first `count` are in use, with the newest last.
    list: [Note; CAPACITY],
    count: usize,
    channels: Channels,
    rules: Rules,
    /// The lead note's index in `list`. The lead is the newest note whose key is down, which is
    /// last-note priority. With no key down it stays, so that a ring keeps its pitch.
    lead: usize,
    lead_changes: u64,
    lead_glides: bool,
    /// Counts the chokes that have hit the lead note.
    pub lead_chokes: u64,
    /// A bend of every note, besides that of the wheels.
    pub bend_semitones: f64,
    pub controllers: Controllers,
    /// The editor's Strike button asks for a blow on the next sample, with no new note.
    pub wants_strike: bool,
    /// The engine raises it when it hands on a change, so that the voices need look only then.
    pub revision: u64,
}

impl Default for Notes {
    fn default() -> Self {
        let mut list = [Note::default(); CAPACITY];
        list[0] = Note {
            serial: Self::PLACEHOLDER_SERIAL,
            velocity: 1.0,
            state: KeyState::Down,
            ..Note::default()
        };
        Self {
            list,
            count: 1,
            channels: Channels::default(),
            rules: Rules {
                is_mpe: true,
                bend_range_semitones: 0.0,
                glide_s: 0.0,
                glide_mode: GlideMode::Always,
            },
            lead: 0,
            lead_changes: 0,
            lead_glides: false,
            lead_chokes: 0,
            bend_semitones: 0.0,
            controllers: Controllers::AT_REST,
            wants_strike: false,
            revision: 0,
        }
    }
}

/// NaN counts as 0.
fn within(value: f64, low: f64, high: f64) -> f64 {
    if value.is_nan() { 0.0 } else { value.clamp(low, high) }
}

/// What the player does.
impl Notes {
    /// That of the note which is held until the first is played.
    pub const PLACEHOLDER_SERIAL: u64 = 1;

    pub fn set_rules(&mut self, rules: Rules) {
        self.rules = rules;
        self.channels.is_mpe = rules.is_mpe;
        self.channels.set_bend_range(rules.bend_range_semitones);
        self.follow_pedals();
    }

    pub fn take(&mut self, message: Message, now: Moment) {
        match message {
            Message::Press { channel, key, id, velocity } => self.press(Note {
                key: Some(key.min(HIGHEST_KEY)),
                channel: channel % CHANNELS,
                id,
                velocity: within(velocity, 0.0, 1.0),
                random: self.draw(channel, key, now),
                onset_s: now.since_reset_s,
                ..Note::default()
            }),
            Message::Release(address) => self.release(address),
            Message::Choke(address) => self.choke(address),
            Message::Tuning(_, semitones) if semitones.is_nan() => {}
            Message::Tuning(address, semitones) => {
                self.tune(address, semitones.clamp(-MAX_BEND_SEMITONES, MAX_BEND_SEMITONES));
            }
            Message::Touch(
                touch,
                Address { channel: Some(channel), key: None, id: None },
                value,
            ) => {
                self.touch_channel(touch, channel % CHANNELS, within(value, 0.0, 1.0));
            }
            Message::Touch(touch, address, value) => {
                let pressed = self.addressed(address).filter(|note| note.state == KeyState::Down);
                pressed.for_each(|note| note.touches[touch as usize] = within(value, 0.0, 1.0));
            }
            Message::Wheel { channel, position } => {
                self.set_wheel(channel % CHANNELS, within(position, -1.0, 1.0));
            }
            Message::Controller { channel, number, value } => {
                self.control(channel % CHANNELS, number, within(value, 0.0, 1.0));
            }
        }
    }

    /// A new note's Random. While the song plays it depends on the note's place in that, so a bounce
    /// repeats wherever it starts. Otherwise it depends on the notes since the reset.
    fn draw(&self, channel: u8, key: u8, now: Moment) -> f64 {
        // Straight and triplet notes all lie in the middle of such a slot, clear of any rounding.
        const SLOTS_A_BEAT: f64 = 96.0;
        let slot = now.song_beats.map(|beats| (beats * SLOTS_A_BEAT).round() as i64 as u64);
        let place = slot.unwrap_or(self.newest().serial);
        noise_at(place << 16 | u64::from(channel) << 8 | u64::from(key))
    }

    fn addressed(&mut self, address: Address) -> impl DoubleEndedIterator<Item = &mut Note> {
        let channel = address.channel.map(|channel| channel % CHANNELS);
        let address =
            Address { channel, key: address.key.map(|it| it.min(HIGHEST_KEY)), ..address };
        self.list[..self.count].iter_mut().filter(move |note| note.is_at(address))
    }

    /// The notes that a channel's wheel, pressure and slide act on. On a member channel a lifted note
    /// keeps what it had, since MPE hands its channel on to the next.
    fn followers(&mut self, channel: u8) -> impl Iterator<Item = &mut Note> {
        let is_member = self.channels.master_of(channel).is_some();
        let own = self.list[..self.count].iter_mut().filter(move |note| note.channel == channel);
        own.filter(move |note| !is_member || note.state == KeyState::Down)
    }

    /// Starts a note. It takes over from any that it repeats, and from the placeholder.
    fn press(&mut self, mut note: Note) {
        note.serial = self.newest().serial + 1;
        note.state = KeyState::Down;
        note.wheel = self.channels.get(note.channel).wheel;
        note.touches = self.channels.get(note.channel).touches;
        note.is_new = true;
        for earlier in &mut self.list[..self.count] {
            if earlier.key.is_none() || note.repeats(earlier) {
                earlier.state = KeyState::Up;
                // As on a piano, sostenuto goes on holding a key that is played again.
                note.is_caught |= earlier.is_caught;
            }
        }
        if self.count == CAPACITY {
            let forgotten = (0..CAPACITY).min_by_key(|&index| self.list[index].state).unwrap_or(0);
            self.list.copy_within(forgotten + 1.., forgotten);
            self.count -= 1;
        }
        self.list[self.count] = note;
        self.lead = self.count;
        self.lead_changes += 1;
        self.count += 1;
    }

    fn release(&mut self, address: Address) {
        for note in self.addressed(address).filter(|note| note.is_held()) {
            note.state = KeyState::Sustained;
        }
        self.follow_pedals();
    }

    fn choke(&mut self, address: Address) {
        let lead = self.lead().serial;
        let mut has_hit_lead = false;
        for note in self.addressed(address).filter(|note| !note.is_choked) {
            note.state = KeyState::Up;
            note.is_choked = true;
            has_hit_lead |= note.serial == lead;
        }
        self.lead_chokes += u64::from(has_hit_lead);
    }

    /// A key or an id may have been used before, so of its lifted notes only the newest is meant.
    fn tune(&mut self, address: Address, semitones: f64) {
        let is_for_all = address.key.is_none() && address.id.is_none();
        for (age, note) in self.addressed(address).rev().enumerate() {
            if is_for_all || age == 0 || note.state == KeyState::Down {
                note.tuning_semitones = semitones;
            }
        }
    }

    fn set_wheel(&mut self, channel: u8, position: f64) {
        self.channels.get_mut(channel).wheel = position;
        self.followers(channel).for_each(|note| note.wheel = position);
    }

    fn touch_channel(&mut self, touch: Touch, channel: u8, value: f64) {
        self.channels.get_mut(channel).touches[touch as usize] = value;
        self.followers(channel).for_each(|note| note.touches[touch as usize] = value);
    }

    fn control(&mut self, channel: u8, number: u8, value: f64) {
        let byte = (127.0 * value).round() as u8;
        match controller::acting_as(number) {
            None | Some(controller::ALL_SOUND_OFF) => {}
            Some(controller::MOD_WHEEL) => self.controllers.mod_wheel = value,
            Some(controller::BREATH) => self.controllers.breath = value,
            Some(controller::EXPRESSION) => self.controllers.expression = value,
            Some(controller::SLIDE) => self.touch_channel(Touch::Slide, channel, value),
            Some(controller::SUSTAIN) => self.move_pedals(channel, |it| it.sustain = byte),
            Some(controller::SOSTENUTO) => self.set_sostenuto(channel, byte >= PEDAL_DOWN),
            Some(controller::RESET) => self.reset_controllers(channel),
            Some(controller::ALL_NOTES_OFF) if self.rules.is_mpe => self.release(Address::ALL),
            Some(controller::ALL_NOTES_OFF) => self.release(Address::of_channel(channel)),
            Some(number) => self.enter(channel, number, byte),
        }
    }

    /// Data entry. MPE asks that a channel which changes its zone is left with no note and no bend.
    fn enter(&mut self, channel: u8, number: u8, value: u8) {
        let earlier = self.channels;
        self.channels.enter(channel, number, value);
        for channel in 0..CHANNELS {
            if earlier.master_of(channel) != self.channels.master_of(channel) {
                self.release(Address::of_channel(channel));
                self.centre(channel);
            }
        }
    }

    fn centre(&mut self, channel: u8) {
        self.set_wheel(channel, 0.0);
        self.touch_channel(Touch::Pressure, channel, 0.0);
    }

    /// On a master channel it is for the whole zone.
    fn reset_controllers(&mut self, channel: u8) {
        for other in 0..CHANNELS {
            if other == channel || self.channels.master_of(other) == Some(channel) {
                self.centre(other);
                self.channels.forget_rpn(other);
                self.move_pedals(other, |pedals| *pedals = Pedals::default());
            }
        }
        self.controllers = Controllers::AT_REST;
    }

    fn set_sostenuto(&mut self, channel: u8, is_down: bool) {
        let earlier = self.channels;
        self.move_pedals(channel, |pedals| pedals.is_sostenuto_down = is_down);
        for note in self.list.iter_mut().filter(|note| note.is_played_and_down()) {
            let is_down = |channels: &Channels| channels.pedals(note.channel).is_sostenuto_down;
            note.is_caught |= is_down(&self.channels) && !is_down(&earlier);
        }
    }

    /// Puts the sustain pedal all the way down, or lifts it, on every channel.
    pub fn set_sustain(&mut self, is_down: bool) {
        let sustain = if is_down { 127 } else { 0 };
        (0..CHANNELS).for_each(|channel| self.move_pedals(channel, |it| it.sustain = sustain));
    }

    /// Lifts every key and pedal.
    pub fn let_go(&mut self) {
        (0..CHANNELS).for_each(|channel| self.move_pedals(channel, |it| *it = Pedals::default()));
        self.release(Address::ALL);
    }

    fn move_pedals(&mut self, channel: u8, change: impl Fn(&mut Pedals)) {
        self.channels.move_pedals(channel, change);
        self.follow_pedals();
    }

    /// Ends the lifted notes that no pedal holds.
    fn follow_pedals(&mut self) {
        for note in &mut self.list[..self.count] {
            let pedals = self.channels.pedals(note.channel);
            note.is_caught &= pedals.is_sostenuto_down;
            if note.state == KeyState::Sustained && !note.is_caught && pedals.sustain < PEDAL_DOWN {
                note.state = KeyState::Up;
            }
        }
    }

    /// Decides the glides and the lead. Call it once all of a sample's messages are in, so that their
    /// order does not matter: a chord that is lifted at once keeps its pitch, and a note that starts
    /// as another ends is not legato.
    pub fn settle(&mut self) {
        for index in 0..self.count {
            if self.list[index].is_new {
                self.list[index].glides_from = self.glide_start(index);
            }
        }
        let newest_down = self.all().iter().rposition(Note::is_played_and_down);
        if let Some(index) = newest_down.filter(|&index| index != self.lead) {
            self.lead = index;
            self.lead_changes += 1;
            self.lead_glides = true;
        }
        if self.lead().is_new {
            self.lead_glides = self.lead().glides_from.is_some();
        }
    }

    /// All the notes of a chord glide from where its first does.
    fn glide_start(&self, index: usize) -> Option<u8> {
        let earlier = &self.list[..index];
        let previous = earlier.last()?;
        if self.list[index].onset_s - previous.onset_s <= CHORD_S {
            return previous.glides_from;
        }
        match self.rules.glide_mode {
            GlideMode::Always => previous.key,
            GlideMode::Legato => earlier.iter().rfind(|note| note.is_played_and_down())?.key,
        }
    }

    /// Call it once a sample has played.
    pub fn clear_onsets(&mut self) {
        self.wants_strike = false;
        self.list.iter_mut().for_each(|note| note.is_new = false);
    }
}

/// What that comes to.
impl Notes {
    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    /// Held and released notes alike, with the oldest first. There is always at least one.
    pub fn all(&self) -> &[Note] {
        &self.list[..self.count]
    }

    pub fn newest(&self) -> &Note {
        &self.list[self.count - 1]
    }

    pub fn find(&self, serial: u64) -> Option<&Note> {
        self.all().iter().rfind(|note| note.serial == serial)
    }

    /// An earlier copy of a note, brought up to date. One that has been forgotten counts as lifted.
    pub fn updated(&self, note: &Note) -> Note {
        let is_caught = note.is_caught && self.channels.pedals(note.channel).is_sostenuto_down;
        self.find(note.serial).copied().unwrap_or(Note { state: KeyState::Up, is_caught, ..*note })
    }

    /// What its tuning and the wheels add to a note's key, in semitones.
    pub fn bend_of(&self, note: &Note) -> f64 {
        note.tuning_semitones + self.wheels_of(note)
    }

    fn wheels_of(&self, note: &Note) -> f64 {
        let semitones =
            self.channels.bend_semitones(note.channel, note.wheel) + self.bend_semitones;
        semitones.clamp(-MAX_BEND_SEMITONES, MAX_BEND_SEMITONES)
    }

    /// A note's pressure or slide with that of its master channel, from 0 to 1.
    pub fn touch_of(&self, touch: Touch, note: &Note) -> f64 {
        let master = self.channels.master_of(note.channel);
        let shared = master.map_or(0.0, |master| self.channels.get(master).touches[touch as usize]);
        (note.touches[touch as usize] + shared).min(1.0)
    }

    /// How much of the Damper's rate its key and the pedals leave to a note, from 0 to 1.
    pub fn damping_of(&self, note: &Note) -> f64 {
        let is_lifted = note.state == KeyState::Down || note.is_caught;
        if is_lifted { 0.0 } else { self.channels.pedals(note.channel).damping() }
    }

    pub fn lead(&self) -> &Note {
        &self.list[self.lead]
    }

    pub fn lead_pitch(&self) -> LeadPitch {
        let lead = self.lead();
        LeadPitch {
            changes: self.lead_changes,
            glides: self.lead_glides,
            note_octaves: (lead.semitones() + lead.tuning_semitones) / 12.0,
            bend_octaves: self.wheels_of(lead) / 12.0,
        }
    }

    /// Whether a key or a pedal holds any note that was played.
    pub fn has_held_note(&self) -> bool {
        self.all().iter().any(|note| note.key.is_some() && note.is_held())
    }

    /// Whether a note or a strike has come since the last sample.
    pub fn has_onset(&self) -> bool {
        self.wants_strike || self.newest().is_new
    }
}
