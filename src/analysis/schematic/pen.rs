//! Lines in a symbol's own axes, which its pins turn and mirror.

use super::sheet::Point;

pub type Spot = [f32; 2];

/// In the sheet's units.
#[derive(Debug, Clone, PartialEq)]
pub enum Mark {
    Line(Vec<Spot>),
    /// A convex outline, filled.
    Solid(Vec<Spot>),
    /// Its centre and radius.
    Circle(Spot, f32),
}

impl Mark {
    /// Spots that reach as far as it does, each way.
    pub fn outline(&self) -> Vec<Spot> {
        match self {
            Self::Line(spots) | Self::Solid(spots) => spots.clone(),
            &Self::Circle([x, y], radius) => {
                vec![[x - radius, y - radius], [x + radius, y + radius]]
            }
        }
    }
}

pub fn spot(point: Point) -> Spot {
    point.map(|it| it as f32)
}

pub fn middle(a: Point, b: Point) -> Spot {
    [0, 1].map(|axis| 0.5 * (a[axis] + b[axis]) as f32)
}

pub struct Pen {
    origin: Spot,
    x: Spot,
    y: Spot,
    size: f32,
    pub marks: Vec<Mark>,
}

impl Pen {
    /// Its x runs from `origin` towards `ahead`.
    pub fn new(origin: Spot, ahead: Spot) -> Self {
        let [dx, dy] = [ahead[0] - origin[0], ahead[1] - origin[1]];
        let length = dx.hypot(dy);
        let x = if length > 0.0 { [dx / length, dy / length] } else { [1.0, 0.0] };
        Self { origin, x, y: [-x[1], x[0]], size: 1.0, marks: Vec::new() }
    }

    /// Its units are so many of the sheet's.
    pub fn sized(self, size: f32) -> Self {
        Self { size, ..self }
    }

    /// Mirrored if need be, so that its y runs towards this point.
    pub fn leaning_to(self, point: Point) -> Self {
        if self.own(point)[1] < 0.0 { Self { y: self.y.map(|it| -it), ..self } } else { self }
    }

    /// A point of the sheet, in these axes.
    pub fn own(&self, point: Point) -> Spot {
        let [dx, dy] = [0, 1].map(|axis| point[axis] as f32 - self.origin[axis]);
        [self.x, self.y].map(|axis| (axis[0] * dx + axis[1] * dy) / self.size)
    }

    fn at(&self, [x, y]: Spot) -> Spot {
        [0, 1].map(|axis| self.origin[axis] + self.size * (x * self.x[axis] + y * self.y[axis]))
    }

    pub fn line(&mut self, spots: &[Spot]) {
        self.marks.push(Mark::Line(spots.iter().map(|&spot| self.at(spot)).collect()));
    }

    pub fn solid(&mut self, spots: &[Spot]) {
        self.marks.push(Mark::Solid(spots.iter().map(|&spot| self.at(spot)).collect()));
    }

    pub fn circle(&mut self, centre: Spot, radius: f32) {
        self.marks.push(Mark::Circle(self.at(centre), radius * self.size));
    }

    pub fn arrow(&mut self, from: Spot, tip: Spot) {
        let [dx, dy] = [tip[0] - from[0], tip[1] - from[1]];
        let [x, y] = [dx, dy].map(|it| 0.45 * it / dx.hypot(dy));
        let barb = |side: f32| [tip[0] - x + side * y, tip[1] - y - side * x];
        self.line(&[from, barb(0.0)]);
        self.solid(&[tip, barb(0.45), barb(-0.45)]);
    }

    /// A plus or a minus, which stays level however the symbol is turned.
    pub fn sign(&mut self, centre: Spot, is_plus: bool) {
        const ARM: f32 = 0.22;
        let [x, y] = self.at(centre);
        self.marks.push(Mark::Line(vec![[x - ARM, y], [x + ARM, y]]));
        self.marks.extend(is_plus.then(|| Mark::Line(vec![[x, y - ARM], [x, y + ARM]])));
    }

    /// One cycle, level too.
    pub fn sine(&mut self) {
        let [x, y] = self.origin;
        let phases = (-8..=8_i8).map(|step| f32::from(step) / 8.0);
        let spots = phases.map(|it| [x + 0.55 * it, y + 0.35 * (std::f32::consts::PI * it).sin()]);
        self.marks.push(Mark::Line(spots.collect()));
    }
}
