//! The system's fonts, for names in scripts that the editor's own lack. None is looked for or read
//! until such a name is shown.

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, OnceLock};
use std::{env, fs};

use directories::UserDirs;
use egui::epaint::text::{FallbackRequest, FontInsert, FontProvider};
use egui::{
    Color32, ColorImage, Context, FontData, GlyphBitmap, GlyphRasterizer, GlyphRasterizerRequest,
    RasterizedGlyph, vec2,
};

/// Levels of folders that are searched inside a folder of fonts.
const MAX_DEPTH: usize = 3;

/// Fonts that cover many scripts.
const BROAD: &[&str] = &["DejaVuSans.ttf", "segoeui.ttf", "Arial Unicode.ttf", "FreeSans.ttf"];
/// Characters, and the files that Linux, Windows and macOS usually have for them, best first.
const FONTS: [(RangeInclusive<char>, &[&str]); 10] = [
    ('\u{590}'..='\u{5ff}', &["NotoSansHebrew-Regular.ttf"]),
    ('\u{600}'..='\u{6ff}', &["NotoSansArabic-Regular.ttf", "GeezaPro.ttc"]),
    ('\u{900}'..='\u{dff}', &["NotoSansDevanagari-Regular.ttf", "Nirmala.ttc", "Nirmala.ttf"]),
    ('\u{e00}'..='\u{eff}', &["NotoSansThai-Regular.ttf", "LeelawUI.ttf", "Thonburi.ttc"]),
    ('\u{ac00}'..='\u{d7af}', &["malgun.ttf", "AppleSDGothicNeo.ttc"]),
    (
        '\u{2e80}'..='\u{ffef}',
        &[
            "NotoSansCJK-Regular.ttc",
            "NotoSansCJK-VF.ttc",
            "wqy-microhei.ttc",
            "DroidSansFallbackFull.ttf",
            "msyh.ttc",
            "YuGothM.ttc",
            "Hiragino Sans GB.ttc",
        ],
    ),
    ('\u{2600}'..='\u{27bf}', &["seguisym.ttf", "Apple Symbols.ttf"]),
    (
        '\u{1f000}'..='\u{1faff}',
        &["NotoEmoji-Regular.ttf", "Symbola_hint.ttf", "Symbola.ttf", "seguisym.ttf"],
    ),
    // Arrows and mathematics are left out, so that the editor's own text never needs the system.
    ('\u{100}'..='\u{1fff}', BROAD),
    ('\u{2600}'..=char::MAX, BROAD),
];

/// Every installed font file, by its name in lower case.
static INSTALLED: LazyLock<HashMap<String, PathBuf>> = LazyLock::new(|| {
    let system = ["/usr/share/fonts", "/usr/local/share/fonts", "/System/Library/Fonts"];
    let windows = env::var_os("WINDIR").map(|folder| Path::new(&folder).join("Fonts"));
    let own = UserDirs::new().and_then(|folders| folders.font_dir().map(PathBuf::from));
    let mut files = HashMap::new();
    for folder in system.map(PathBuf::from).into_iter().chain(windows).chain(own) {
        gather(&folder, 0, &mut files);
    }
    files
});

fn gather(folder: &Path, depth: usize, files: &mut HashMap<String, PathBuf>) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let path = entry.path();
        if !path.is_dir() {
            files.insert(entry.file_name().to_string_lossy().to_lowercase(), path);
        } else if depth < MAX_DEPTH {
            gather(&path, depth + 1, files);
        }
    }
}

struct SystemFont {
    characters: RangeInclusive<char>,
    file: &'static str,
    data: OnceLock<Option<FontData>>,
}

impl FontProvider for SystemFont {
    /// egui goes on to the next font if this one turns out to lack the character.
    fn font_for(&self, request: &FallbackRequest<'_>) -> Option<FontInsert> {
        request.cluster.chars().next().filter(|first| self.characters.contains(first))?;
        let read = || fs::read(INSTALLED.get(&self.file.to_lowercase())?).ok();
        let data = self.data.get_or_init(|| read().map(FontData::from_owned));
        Some(FontInsert::new(self.file, data.clone()?, Vec::new()))
    }
}

/// A box for a character that no font has. Our font's own sign for that is blank, which would
/// hide a whole name.
fn empty_box(request: &GlyphRasterizerRequest<'_>) -> Option<RasterizedGlyph> {
    let first = request.cluster.chars().next()?;
    FONTS.iter().find(|(characters, _)| characters.contains(&first))?;
    let [width, height] = [0.5, 0.75].map(|part| (part * request.font_size_px).ceil() as usize);
    let is_edge = |x, y| x == 0 || y == 0 || x + 1 == width || y + 1 == height;
    let pixels = (0..height).flat_map(|y| (0..width).map(move |x| is_edge(x, y)));
    let pixels =
        pixels.map(|is_inked| if is_inked { Color32::WHITE } else { Color32::TRANSPARENT });
    let image = ColorImage::new([width, height], pixels.collect());
    let bitmap = GlyphBitmap { image, offset_px: vec2(1.0, -(height as f32)), is_color: false };
    Some(RasterizedGlyph { bitmap, advance_px: width as f32 + 2.0 })
}

/// Call it at the start of each frame. It asks for a repaint, so it cannot come before the first.
pub fn install_system_fonts(context: &Context) {
    let id = egui::Id::unique("system fonts");
    if context.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(id), true)) {
        return;
    }
    let fonts = FONTS.into_iter().flat_map(|(characters, files)| {
        files.iter().map(move |&file| -> Arc<dyn FontProvider> {
            Arc::new(SystemFont { characters: characters.clone(), file, data: OnceLock::new() })
        })
    });
    context.set_font_providers(fonts.collect());
    context.add_glyph_rasterizer(GlyphRasterizer::new("empty box", empty_box));
}
