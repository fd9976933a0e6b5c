//! Where the preset browser was left. It outlasts the window.

#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub enum Category {
    #[default]
    All,
    Favourites,
    Yours,
    Damaged,
    Named(String),
}

#[derive(Debug, Default)]
pub struct BrowserPlace {
    pub category: Category,
    pub search: String,
    /// How far each list has scrolled, in points.
    pub categories_scroll: f32,
    pub presets_scroll: f32,
}
