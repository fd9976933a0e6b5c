//! The host's window, what the screen shows of it, and a mouse for the editor in it.

use std::cell::Cell;
use std::collections::HashSet;
use std::path::Path;
use std::ptr::{null, null_mut};
use std::time::{Duration, Instant};

use windows_sys::Win32::Foundation::{HWND, RECT};
use windows_sys::Win32::Graphics::Gdi::*;
use windows_sys::Win32::UI::WindowsAndMessaging::*;
use windows_sys::w;

use crate::twin::rig::Rig;

const WIDTH_PX: i32 = 1140;
const HEIGHT_PX: i32 = 720;
/// The Cutoff curve's colour.
const AMBER: [u8; 3] = [0xff, 0xb4, 0x3c];

/// It lies in the screen's top left corner, with no frame.
pub struct Parent {
    pub window: HWND,
    editor: Cell<HWND>,
}

impl Parent {
    pub fn new() -> Self {
        let class = WNDCLASSW {
            lpfnWndProc: Some(DefWindowProcW),
            lpszClassName: w!("Parent"),
            // SAFETY: it takes only a number.
            hbrBackground: unsafe { GetStockObject(GRAY_BRUSH) },
            ..Default::default()
        };
        let (name, style) = (class.lpszClassName, WS_POPUP | WS_VISIBLE | WS_CLIPCHILDREN);
        let (width, height, none) = (WIDTH_PX, HEIGHT_PX, null_mut());
        // SAFETY: the name is static, and the other pointers may be null.
        let window = unsafe {
            RegisterClassW(&class);
            CreateWindowExW(0, name, name, style, 0, 0, width, height, none, none, none, null())
        };
        assert!(!window.is_null(), "{}", std::io::Error::last_os_error());
        Self { window, editor: Cell::default() }
    }

    /// Finds the editor that has just opened in this window.
    ///
    /// Debian's Wine 8 copies any child window's OpenGL frames to no X11 window, so the child stays
    /// black. Under Wine the editor is therefore lifted onto the desktop, in the same place.
    pub fn adopt(&self) {
        // SAFETY: the window is ours, and the editor is on this thread.
        unsafe {
            self.editor.set(GetWindow(self.window, GW_CHILD));
            assert!(IsWindowVisible(self.editor.get()) != 0, "no editor shows in the parent");
            if std::env::var_os("WINEPREFIX").is_some() {
                SetParent(self.editor.get(), null_mut());
                // A child with no parent could not take the keyboard when it is clicked.
                SetWindowLongW(self.editor.get(), GWL_STYLE, (WS_POPUP | WS_VISIBLE) as i32);
                SetForegroundWindow(self.editor.get());
            }
        }
    }

    /// From the screen and not from the window, so that it is what a user sees.
    pub fn pixels(&self) -> Vec<[u8; 3]> {
        let mut pixels = vec![[0_u8; 4]; (WIDTH_PX * HEIGHT_PX) as usize];
        let size_bytes = size_of_val(&pixels[..]) as i32;
        // SAFETY: each object is made and freed here, and the buffer is as long as it is said to be.
        let read_bytes = unsafe {
            let screen = GetDC(null_mut());
            let copy = CreateCompatibleDC(screen);
            let bitmap = CreateCompatibleBitmap(screen, WIDTH_PX, HEIGHT_PX);
            SelectObject(copy, bitmap);
            BitBlt(copy, 0, 0, WIDTH_PX, HEIGHT_PX, screen, 0, 0, SRCCOPY);
            DeleteDC(copy);
            let read_bytes = GetBitmapBits(bitmap, size_bytes, pixels.as_mut_ptr().cast());
            DeleteObject(bitmap);
            ReleaseDC(null_mut(), screen);
            read_bytes
        };
        assert_eq!(read_bytes, size_bytes, "the screen must have 32 bits a pixel");
        pixels.iter().map(|&[blue, green, red, _]| [red, green, blue]).collect()
    }

    pub fn shows_the_editor(&self) -> bool {
        let mut pixels = self.pixels();
        pixels.dedup();
        pixels.contains(&AMBER) && HashSet::<_>::from_iter(pixels).len() > 200
    }

    /// Writes the picture to cargo's `target/tmp`, for a person to look at.
    pub fn keep_picture(&self, name: &str) {
        let file = std::fs::File::create(Path::new(env!("CARGO_TARGET_TMPDIR")).join(name));
        let mut png = png::Encoder::new(file.unwrap(), WIDTH_PX as u32, HEIGHT_PX as u32);
        png.set_color(png::ColorType::Rgb);
        png.write_header().unwrap().write_image_data(self.at_rest().as_flattened()).unwrap();
    }

    pub fn editor_size_px(&self) -> [i32; 2] {
        let mut rect = RECT::default();
        // SAFETY: it writes to a local.
        unsafe { GetClientRect(self.editor.get(), &mut rect) };
        [rect.right, rect.bottom]
    }

    /// The picture, once it has stopped changing.
    pub fn at_rest(&self) -> Vec<[u8; 3]> {
        let (mut last, mut same) = (Vec::new(), 0);
        wait_until("the picture rests", || {
            let before = std::mem::replace(&mut last, self.pixels());
            same = if before == last { same + 1 } else { 0 };
            same > 10
        });
        last
    }

    /// Clicks these controls in turn, here and in the twin.
    pub fn click(&self, twin: &mut Rig, names: &[&str]) {
        wait_until("the editor draws", || self.shows_the_editor());
        for name in names {
            let place = twin.rect(name).center();
            // SAFETY: it takes only numbers.
            unsafe { SetCursorPos(place.x as i32, place.y as i32) };
            let send = |message| {
                let place = (place.y as isize) << 16 | place.x as isize;
                // SAFETY: these messages hold only numbers.
                unsafe { SendMessageW(self.editor.get(), message, 0, place) };
            };
            send(WM_MOUSEMOVE);
            let before = self.at_rest();
            send(WM_LBUTTONDOWN);
            send(WM_LBUTTONUP);
            wait_until("the click shows", || self.pixels() != before);
            self.at_rest();
            twin.click(&[name]);
        }
    }
}

impl Drop for Parent {
    fn drop(&mut self) {
        // SAFETY: the window is ours, and this is its thread.
        unsafe { DestroyWindow(self.window) };
    }
}

/// Runs this thread's message loop meanwhile.
pub fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < Duration::from_secs(30), "waited in vain until {what}");
        // A slow window always has another frame to paint, so the loop is not run dry.
        for _ in 0..8 {
            let mut message = MSG::default();
            // SAFETY: the message is a local, which the system fills in.
            unsafe {
                if PeekMessageW(&mut message, null_mut(), 0, 0, PM_REMOVE) != 0 {
                    DispatchMessageW(&message);
                }
            }
        }
        std::thread::sleep(Duration::from_millis(10));
    }
}
