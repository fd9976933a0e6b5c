//! File names that Windows takes for something else.

use std::path::Path;

/// Why Windows would not store a file under just this name. Other systems have no such names.
pub fn fault(path: &Path) -> Option<&'static str> {
    fault_on_windows(&path.file_name().filter(|_| cfg!(windows))?.to_string_lossy())
}

fn fault_on_windows(name: &str) -> Option<&'static str> {
    if is_device(name) {
        Some("Windows keeps this name for a device")
    } else if name.ends_with(['.', ' ']) {
        Some("Windows drops a dot or a space at the end of a name")
    } else if name.contains(|c| c < ' ' || r#"<>:"|?*"#.contains(c)) {
        // After a colon it would write a hidden stream of another file.
        Some(r#"Windows allows none of < > : " | ? * in a name"#)
    } else {
        None
    }
}

/// Before Windows 11, an extension makes no difference.
fn is_device(name: &str) -> bool {
    let stem = name.split(['.', ':']).next().unwrap_or(name).trim_end_matches(' ').to_uppercase();
    match stem.strip_prefix("COM").or(stem.strip_prefix("LPT")) {
        Some(port) => port.chars().count() == 1 && "123456789¹²³".contains(port),
        None => ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"].contains(&&*stem),
    }
}

#[cfg(test)]
mod tests {
    use super::fault_on_windows;

    #[test]
    fn only_the_names_that_windows_misreads_have_a_fault() {
        let cases: [(&[&str], _); 3] = [
            (&["CON", "nul.wav", "Aux .tar.gz", "com1.cir", "LPT²", "conout$", "prn:"], "device"),
            (&["take.", "take.wav ", "take..."], "at the end"),
            (&["in.wav:out.wav", "why?.wav", "a*b", "a\tb", "\"a\""], "none of"),
        ];
        for (names, cause) in cases {
            for name in names {
                assert!(fault_on_windows(name).is_some_and(|it| it.contains(cause)), "{name}");
            }
        }
        for name in ["console.wav", "com.wav", "com12.wav", "my.con", ".nul", " é 低音.wav"] {
            assert_eq!(fault_on_windows(name), None, "{name}");
        }
    }
}
