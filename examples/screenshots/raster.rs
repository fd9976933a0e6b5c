//! Paints egui's triangles without a graphics card, blending as its OpenGL painter does.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use egui::epaint::{ClippedPrimitive, Primitive, Vertex};
use egui::{ColorImage, ImageData, Pos2, Rect, TextureId, TexturesDelta, pos2};
use egui_kittest::TestRenderer;

/// Keeps the textures that a harness makes. Clones share them.
#[derive(Clone, Default)]
pub struct Raster(Rc<RefCell<HashMap<TextureId, ColorImage>>>);

impl TestRenderer for Raster {
    fn handle_delta(&mut self, delta: &mut TexturesDelta) {
        let mut textures = self.0.borrow_mut();
        for (id, changes) in delta.set.drain() {
            for change in changes {
                let ImageData::Color(image) = &change.image;
                let Some([left, top]) = change.pos else {
                    textures.insert(id, (**image).clone());
                    continue;
                };
                let texture = textures.get_mut(&id).expect("a patch follows its texture");
                for (index, &pixel) in image.pixels.iter().enumerate() {
                    texture[(left + index % image.width(), top + index / image.width())] = pixel;
                }
            }
        }
        delta.free.clear();
    }
}

impl Raster {
    /// Rows of red, green and blue.
    pub fn paint(
        &self,
        primitives: &[ClippedPrimitive],
        [width, height]: [usize; 2],
        scale: f32,
    ) -> Vec<u8> {
        let (textures, mut pixels) = (self.0.borrow(), vec![[0.0_f32; 3]; width * height]);
        let screen = Rect::from_min_max(Pos2::ZERO, pos2(width as f32, height as f32));
        for ClippedPrimitive { clip_rect, primitive } in primitives {
            let Primitive::Mesh(mesh) = primitive else {
                continue;
            };
            let (clip, texture) =
                ((*clip_rect * scale).intersect(screen), &textures[&mesh.texture_id]);
            for corners in mesh.triangles() {
                let corners = corners.map(|index| mesh.vertices[index as usize]);
                triangle(corners, scale, clip, texture, |x, y, colour| {
                    for (under, over) in pixels[y * width + x].iter_mut().zip(colour) {
                        *under = over + *under * (1.0 - colour[3]);
                    }
                });
            }
        }
        pixels.into_iter().flatten().map(|value| (255.0 * value).round() as u8).collect()
    }
}

fn triangle(
    corners: [Vertex; 3],
    scale: f32,
    clip: Rect,
    texture: &ColorImage,
    mut blend: impl FnMut(usize, usize, [f32; 4]),
) {
    // Whole 256ths of a pixel make the edge tests exact, so that neighbours never overlap.
    let points = corners.map(|corner| {
        [corner.pos.x, corner.pos.y].map(|value| (256.0 * scale * value).round() as i64)
    });
    let edge = |a: [i64; 2], b: [i64; 2], p: [i64; 2]| {
        (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0])
    };
    let area = edge(points[0], points[1], points[2]);
    let bounds =
        Rect::from_points(&corners.map(|corner| corner.pos * scale)).expand(1.0).intersect(clip);
    if area == 0 {
        return;
    }
    for y in bounds.top().round() as usize..bounds.bottom().round() as usize {
        for x in bounds.left().round() as usize..bounds.right().round() as usize {
            // In the tests' build `array::map` is a call for each item, so these loops do without it.
            let centre = [256 * x as i64 + 128, 256 * y as i64 + 128];
            let side = |a: usize, b: usize| {
                let side = edge(points[a], points[b], centre) * area.signum();
                (side > 0 || (side == 0 && (points[a] < points[b]) == (area > 0))).then_some(side)
            };
            let (Some(a), Some(b), Some(c)) = (side(1, 2), side(2, 0), side(0, 1)) else {
                continue;
            };
            let mix = |value: &dyn Fn(&Vertex) -> f32| {
                let [first, second, third] = &corners;
                (value(first) * a as f32 + value(second) * b as f32 + value(third) * c as f32)
                    / area.abs() as f32
            };
            let texel = |part: f32, len: usize| ((part * len as f32) as usize).min(len - 1);
            let ink = texture[(
                texel(mix(&|corner| corner.uv.x), texture.width()),
                texel(mix(&|corner| corner.uv.y), texture.height()),
            )];
            let mut colour = [0.0; 4];
            for (channel, part) in colour.iter_mut().enumerate() {
                *part = mix(&|it| it.color[channel].into()) * f32::from(ink[channel]) / 65_025.0;
            }
            blend(x, y, colour);
        }
    }
}
