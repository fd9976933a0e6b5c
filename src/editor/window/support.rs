//! Whether this system can show the editor.

/// Why it cannot. The window library calls a method that came with macOS 14 and does not ask first,
/// and calling a method that is not there ends the host.
#[cfg(target_os = "macos")]
pub fn check() -> Result<(), &'static str> {
    let method = objc2::sel!(displayLinkWithTarget:selector:);
    match objc2::runtime::AnyClass::get(c"NSView") {
        Some(view) if view.responds_to(method) => Ok(()),
        _ => Err("Dashpot's editor needs macOS 14 or later; use the host's own controls"),
    }
}

#[cfg(not(target_os = "macos"))]
pub fn check() -> Result<(), &'static str> {
    Ok(())
}

#[cfg(all(test, target_os = "macos"))]
mod tests {
    use std::process::Command;

    #[test]
    fn the_editor_is_offered_from_macos_14_on() {
        let version = Command::new("sw_vers").arg("-productVersion").output().unwrap().stdout;
        let version = String::from_utf8(version).unwrap();
        let major: u32 = version.trim().split('.').next().unwrap().parse().unwrap();
        assert_eq!(super::check().is_ok(), major >= 14, "{version}");
    }
}
