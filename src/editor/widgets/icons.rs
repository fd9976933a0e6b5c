//! Icons, drawn as lines so that they are sharp at any zoom.

use egui::{Color32, Painter, Pos2, Stroke, vec2};

use crate::dsp::choices::Response;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Icon {
    Previous,
    Next,
    Down,
    Undo,
    Redo,
    Close,
    Plus,
    Minus,
    Check,
    Folder,
    File,
    Lock,
    Curve(Response),
}

type Lines = &'static [&'static [[f32; 2]]];

const CHEVRON: Lines = &[&[[2.0, -4.5], [-2.5, 0.0], [2.0, 4.5]]];
const HOOK: Lines = &[
    &[[-2.5, -5.5], [-5.5, -2.5], [-2.5, 0.5]],
    &[
        [-5.5, -2.5],
        [1.5, -2.5],
        [3.5, -2.0],
        [5.0, -0.5],
        [5.5, 1.5],
        [5.0, 3.5],
        [3.5, 5.0],
        [1.5, 5.5],
        [-2.0, 5.5],
    ],
];
const SLOPE: Lines = &[&[
    [-10.0, -3.0],
    [-3.0, -3.0],
    [-0.5, -3.6],
    [1.5, -4.8],
    [3.0, -4.6],
    [4.5, -2.0],
    [8.0, 6.0],
]];

impl Icon {
    /// Its lines in points about its centre, and -1 if they are to be mirrored.
    fn lines(self) -> (Lines, f32) {
        let lines: Lines = match self {
            Self::Previous | Self::Next => CHEVRON,
            Self::Undo | Self::Redo => HOOK,
            Self::Down => &[&[[-3.2, -1.4], [0.0, 1.8], [3.2, -1.4]]],
            Self::Close => &[&[[-4.0, -4.0], [4.0, 4.0]], &[[-4.0, 4.0], [4.0, -4.0]]],
            Self::Plus => &[&[[-4.5, 0.0], [4.5, 0.0]], &[[0.0, -4.5], [0.0, 4.5]]],
            Self::Minus => &[&[[-4.5, 0.0], [4.5, 0.0]]],
            Self::Check => &[&[[-4.0, 0.0], [-1.0, 3.0], [4.0, -3.5]]],
            Self::Folder => &[&[
                [-6.0, 4.5],
                [-6.0, -4.5],
                [-2.0, -4.5],
                [-0.5, -2.5],
                [6.0, -2.5],
                [6.0, 4.5],
                [-6.0, 4.5],
            ]],
            Self::File => {
                &[&[[-4.0, 5.5], [-4.0, -5.5], [1.0, -5.5], [4.0, -2.5], [4.0, 5.5], [-4.0, 5.5]]]
            }
            Self::Lock => &[
                &[[-3.0, -0.5], [3.0, -0.5], [3.0, 3.5], [-3.0, 3.5], [-3.0, -0.5], [0.0, -0.5]],
                &[[-1.8, -0.5], [-1.8, -3.0], [-0.7, -4.2], [0.7, -4.2], [1.8, -3.0], [1.8, -0.5]],
            ],
            Self::Curve(Response::LowPass | Response::HighPass) => SLOPE,
            Self::Curve(Response::BandPass) => &[&[
                [-8.5, 6.0],
                [-4.0, 0.5],
                [-1.5, -4.0],
                [0.0, -5.0],
                [1.5, -4.0],
                [4.0, 0.5],
                [8.5, 6.0],
            ]],
            Self::Curve(Response::Notch) => &[
                &[[-10.0, -4.0], [-5.0, -4.0], [-3.0, -3.0], [-1.5, 0.0], [0.0, 6.0]],
                &[[10.0, -4.0], [5.0, -4.0], [3.0, -3.0], [1.5, 0.0], [0.0, 6.0]],
            ],
        };
        let is_mirrored = matches!(self, Self::Next | Self::Redo | Self::Curve(Response::HighPass));
        (lines, if is_mirrored { -1.0 } else { 1.0 })
    }

    pub fn paint(self, painter: &Painter, centre: Pos2, colour: Color32) {
        let (lines, flip) = self.lines();
        for line in lines {
            painter.line(
                line.iter().map(|&[x, y]| centre + vec2(flip * x, y)).collect(),
                Stroke::new(1.5, colour),
            );
        }
    }
}
