//! The sources that each note has for itself, and what a voice needs to follow its own.

/// Velocity, Key and Pressure.
pub type Touch = [f64; 3];

/// Key's level for a pitch above middle C.
#[inline(always)]
pub fn key_level(octaves: f64) -> f64 {
    (octaves / 5.0).clamp(-1.0, 1.0)
}

/// How a note's touch turns one control.
#[derive(Debug, Clone, Copy, Default)]
pub struct TouchRoute {
    /// Its place among the controls' tracks.
    pub track: usize,
    /// The knob's position with no touch. For Cutoff, the octaves that take the newest note's off.
    pub base: f64,
    pub amounts: Touch,
}

impl TouchRoute {
    pub fn turned(&self, touch: &Touch) -> f64 {
        self.amounts.iter().zip(touch).fold(self.base, |sum, (amount, level)| sum + amount * level)
    }
}

/// All of them, on the first sample of a run. The tracks themselves follow the newest note.
#[derive(Debug, Clone, Copy, Default)]
pub struct TouchRoutes {
    list: [TouchRoute; 4],
    count: usize,
    /// Where the newest note's touch is heading.
    pub newest: Touch,
    /// The envelope and the LFO, since a note can turn their amounts.
    pub waves: [f64; 2],
}

impl TouchRoutes {
    pub fn clear(&mut self) {
        self.count = 0;
    }

    /// There is room for one from each row.
    pub fn push(&mut self, route: TouchRoute) {
        if let Some(place) = self.list.get_mut(self.count) {
            (*place, self.count) = (route, self.count + 1);
        }
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    #[inline(always)]
    pub fn to(&self, track: usize) -> Option<&TouchRoute> {
        self.list.iter().take(self.count).find(|route| route.track == track)
    }
}
