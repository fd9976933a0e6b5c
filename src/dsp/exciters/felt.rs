//! A felt between two things that move, stepped with no iteration by energy quadratisation, as in
//! Ducceschi and Bilbao's schemes for collisions.
//!
//! Its force is `K·xᵅ` for a compression `x`, so it stores `Ψ²/2`, with `Ψ = √(2K/(α+1))·x^((α+1)/2)`.
//! Over a step, `Ψ` is taken to be a straight line in `x`. The impulse is then linear in the speed,
//! and gives the felt exactly the energy that it takes from the motion.

#[derive(Debug, Clone, Copy)]
pub struct Felt {
    /// `Ψ = scale·x^power`.
    scale: f64,
    power: f64,
    /// Under 0 it is the gap.
    pub compression: f64,
    /// `Ψ` at that compression, which is kept since a power is slow.
    root: f64,
}

impl Felt {
    /// A felt that just touches, with no compression.
    pub fn new(stiffness: f64, exponent: f64) -> Self {
        Self {
            scale: (2.0 * stiffness / (exponent + 1.0)).sqrt(),
            power: 0.5 * (exponent + 1.0),
            compression: 0.0,
            root: 0.0,
        }
    }

    /// `Ψ`, the root of twice the stored energy.
    pub fn root(&self, compression: f64) -> f64 {
        let x = compression.max(0.0);
        // The mallet's felt has this power, and two square roots are quicker than `powf`.
        self.scale * if self.power == 1.75 { x * (x * x.sqrt()).sqrt() } else { x.powf(self.power) }
    }

    /// Gives the impulse of one step. The two close at `speed`, and a unit impulse slows that by
    /// `admittance`, which is one over their effective mass.
    pub fn step(&mut self, speed: f64, admittance: f64, step: f64) -> f64 {
        let now = self.compression;
        let ahead = self.compression + step * speed;
        if now <= 0.0 && ahead <= 0.0 {
            self.compression = ahead;
            return 0.0;
        }
        let root = self.root;
        let slope = match (ahead - now).abs() > 1e-9 * now {
            true => (self.root(ahead) - root) / (ahead - now),
            false => self.power * root / now,
        };
        let rise = slope * step;
        let impulse = rise * (root + 0.5 * rise * speed) / (1.0 + 0.25 * rise * rise * admittance);
        let next_root = root + rise * (speed - 0.5 * admittance * impulse);
        self.root = next_root.max(0.0);
        if next_root > 0.0 {
            self.compression = (next_root / self.scale).powf(self.power.recip());
            return impulse;
        }
        // It lets go within the step, and hands back all that it stored. Without this it would pull.
        let impulse = (speed + (speed * speed + admittance * root * root).sqrt()) / admittance;
        self.compression = (now + step * (speed - 0.5 * admittance * impulse)).min(0.0);
        impulse
    }
}

/// A mass behind a felt, stepped by the trapezoidal rule.
#[derive(Debug, Clone, Copy)]
pub struct Hammer {
    pub felt: Felt,
    pub mass: f64,
    pub speed: f64,
}

impl Hammer {
    /// Gives the impulse on something that gives way at `speed`, and by `admittance` for a unit impulse.
    pub fn step(&mut self, speed: f64, admittance: f64, step: f64) -> f64 {
        let impulse = self.felt.step(self.speed - speed, admittance + self.mass.recip(), step);
        self.speed -= impulse / self.mass;
        impulse
    }
}
