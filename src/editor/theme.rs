//! Colours and type.

use std::sync::Arc;

use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align2, Color32, Context, FontData, FontDefinitions, FontFamily, FontId, Painter, Pos2, Rect,
    Shadow, Stroke, TextStyle, Theme, vec2,
};

pub const BACKDROP: Color32 = Color32::from_rgb(0x12, 0x15, 0x1b);
pub const WELL: Color32 = Color32::from_rgb(0x0a, 0x0c, 0x11);
pub const PANEL: Color32 = Color32::from_rgb(0x1b, 0x1f, 0x28);
pub const RAISED: Color32 = Color32::from_rgb(0x28, 0x2e, 0x3a);
pub const HOVERED: Color32 = Color32::from_rgb(0x35, 0x3d, 0x4c);
pub const EDGE: Color32 = Color32::from_rgb(0x26, 0x2b, 0x36);
pub const GRID: Color32 = Color32::from_rgb(0x14, 0x18, 0x20);
pub const GRID_STRONG: Color32 = Color32::from_rgb(0x22, 0x28, 0x34);
pub const RULE: Color32 = Color32::from_rgb(0x45, 0x4e, 0x60);
pub const TEXT: Color32 = Color32::from_rgb(0xe8, 0xec, 0xf2);
pub const SOFT: Color32 = Color32::from_rgb(0xa6, 0xb0, 0xc0);
pub const FAINT: Color32 = Color32::from_rgb(0x7c, 0x87, 0x99);

// Amber against blue is the pair that every common kind of colour blindness keeps apart.
pub const DIGITAL: Color32 = Color32::from_rgb(0xff, 0xb4, 0x3c);
pub const ANALOG: Color32 = Color32::from_rgb(0x5c, 0xb8, 0xf0);
pub const SECOND: Color32 = Color32::from_rgb(0xff, 0xe6, 0xbd);
pub const MOVING: Color32 = Color32::from_rgb(0x4f, 0xdc, 0xc0);
pub const OVERLAY: Color32 = Color32::from_rgb(0xc9, 0xa8, 0xff);
pub const WARNING: Color32 = Color32::from_rgb(0xff, 0x74, 0x5c);

/// How much of a control shows while it does nothing.
pub const IDLE_OPACITY: f32 = 0.36;
pub const GAP: f32 = 6.0;
pub const ROUNDING: f32 = 7.0;

const STRONG: &str = "strong";

pub fn font(size: f32) -> FontId {
    FontId::proportional(size)
}

pub fn strong(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(STRONG.into()))
}

/// Call it before the first frame.
pub fn install(context: &Context) {
    let mut fonts = FontDefinitions::default();
    let fallbacks = fonts.families.get(&FontFamily::Proportional).cloned().unwrap_or_default();
    let faces: [(_, _, &[u8]); 2] = [
        (
            "Inter Medium",
            FontFamily::Proportional,
            include_bytes!("../../assets/fonts/Inter-Medium.otf"),
        ),
        (
            "Inter SemiBold",
            FontFamily::Name(STRONG.into()),
            include_bytes!("../../assets/fonts/Inter-SemiBold.otf"),
        ),
    ];
    for (name, family, bytes) in faces {
        fonts.font_data.insert(name.into(), Arc::new(FontData::from_static(bytes)));
        fonts.families.insert(family, [vec![name.into()], fallbacks.clone()].concat());
    }
    context.set_fonts(fonts);
    context.set_theme(Theme::Dark);
    context.options_mut(|options| {
        options.zoom_with_keyboard = false;
        options.input_options.max_click_dist = 3.0;
        // What was typed is entered before the click can choose another subject for it.
        options.input_options.surrender_focus_on = egui::SurrenderFocusOn::Presses;
    });
    context.all_styles_mut(|style| {
        for text_style in [TextStyle::Body, TextStyle::Button] {
            style.text_styles.insert(text_style, font(12.0));
        }
        style.interaction.selectable_labels = false;
        style.interaction.interact_radius = 0.0;
        style.spacing.scroll = egui::style::ScrollStyle::thin();
        let visuals = &mut style.visuals;
        visuals.override_text_color = Some(TEXT);
        (visuals.window_fill, visuals.extreme_bg_color) = (PANEL, WELL);
        visuals.window_stroke = Stroke::new(1.0, HOVERED);
        visuals.menu_corner_radius = ROUNDING.into();
        visuals.popup_shadow =
            Shadow { offset: [0, 6], blur: 20, spread: 0, color: Color32::from_black_alpha(140) };
        visuals.selection.bg_fill = DIGITAL.gamma_multiply(0.35);
        visuals.selection.stroke = Stroke::new(1.0, TEXT);
        visuals.text_cursor.stroke = Stroke::new(1.5, DIGITAL);
    });
}

/// One line of text inside `rect`, ending in an ellipsis if it is too long. It gives the space taken.
pub fn line(
    painter: &Painter,
    rect: Rect,
    align: Align2,
    text: &str,
    font: FontId,
    colour: Color32,
) -> Rect {
    let mut job = LayoutJob::simple_singleline(text.into(), font, colour);
    job.wrap = TextWrapping::truncate_at_width(rect.width());
    let galley = painter.layout_job(job);
    let place = align.align_size_within_rect(galley.size(), rect);
    painter.galley(place.min, galley, colour);
    place
}

/// Wrapped text from the top left of `rect`, cut off at its foot.
pub fn paragraph(painter: &Painter, rect: Rect, text: &str, size: f32, colour: Color32) {
    let mut job = LayoutJob::simple(text.into(), font(size), colour, rect.width());
    job.wrap.max_rows = ((rect.height() / (1.22 * size)) as usize).max(1);
    painter.galley(rect.min, painter.layout_job(job), colour);
}

pub fn text_width(painter: &Painter, text: &str, font: FontId) -> f32 {
    painter.layout_no_wrap(text.into(), font, TEXT).size().x
}

/// A small heading in spaced capitals.
pub fn heading(painter: &Painter, left_centre: Pos2, text: &str, colour: Color32) -> Rect {
    let mut job = LayoutJob::simple_singleline(text.to_uppercase(), strong(9.5), colour);
    job.sections.iter_mut().for_each(|section| section.format.extra_letter_spacing = 0.9);
    let galley = painter.layout_job(job);
    let place = Rect::from_min_size(left_centre - vec2(0.0, 0.5 * galley.size().y), galley.size());
    painter.galley(place.min, galley, colour);
    place
}

pub fn surface(painter: &Painter, rect: Rect, fill: Color32) {
    painter.rect(rect, ROUNDING, fill, Stroke::new(1.0, EDGE), egui::StrokeKind::Inside);
}

/// One line that warns, on a tinted strip.
pub fn warning(painter: &Painter, rect: Rect, text: &str) {
    painter.rect_filled(rect, 5.0, WELL.lerp_to_gamma(WARNING, 0.16));
    line(painter, rect.shrink2(vec2(8.0, 0.0)), Align2::LEFT_CENTER, text, font(11.5), WARNING);
}
