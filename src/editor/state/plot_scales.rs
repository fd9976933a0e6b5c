//! How far each plot is magnified. The project does not store it.

#[derive(Debug, Clone, Copy)]
pub struct PlotScales {
    pub s_plane: f64,
    pub z_plane: f64,
    pub time: f64,
    /// The response plot's foot and top, which make room for the curve.
    pub ends_db: [f64; 2],
    /// The s-plane's reach in hertz, which stands still while a pole is dragged.
    pub reach_hz: f64,
}

impl Default for PlotScales {
    fn default() -> Self {
        Self { s_plane: 1.0, z_plane: 1.0, time: 1.0, ends_db: [-60.0, 24.0], reach_hz: 0.0 }
    }
}
