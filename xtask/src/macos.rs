//! What a macOS bundle says of itself. The bundler calls every one `com.nice-plug.dashpot` 1.0.0.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use crate::workspace::Run;

/// The plugin's CLAP id.
const IDENTIFIER: &str = "audio.dashpot.dashpot";
/// Each bundle's name, its extension, the end of its identifier, and its package type.
const BUNDLES: [[&str; 4]; 4] = [
    ["Dashpot", "clap", "clap", "BNDL"],
    ["Dashpot", "vst3", "vst3", "BNDL"],
    ["Dashpot Instrument", "vst3", "instrument.vst3", "BNDL"],
    ["Dashpot", "app", "app", "APPL"],
];

/// Rewrites the `Info.plist` of each bundle in `folder` that has one.
pub fn describe_bundles(folder: &Path, version: &str) -> Result<()> {
    for [name, extension, ending, kind] in BUNDLES {
        let bundle = folder.join(name).with_extension(extension);
        let file = bundle.join("Contents/Info.plist");
        if !file.is_file() {
            continue;
        }
        fs::write(&file, property_list(name, ending, kind, version))
            .with_context(|| format!("cannot write {}", file.display()))?;
        // The bundler's signature covered the old list, and Apple's processors load nothing unsigned.
        if cfg!(target_os = "macos") {
            Command::new("codesign").args(["--force", "--sign", "-"]).arg(bundle).run()?;
        }
    }
    Ok(())
}

fn property_list(name: &str, ending: &str, kind: &str, version: &str) -> String {
    // A host may load several of them, and the system knows a bundle by its identifier.
    let identifier = format!("{IDENTIFIER}.{ending}");
    // Apple allows only numbers and dots.
    let version = version.split(['-', '+']).next().unwrap_or(version);
    let mut texts = vec![
        ("CFBundleExecutable", name),
        ("CFBundleIdentifier", &identifier),
        ("CFBundleInfoDictionaryVersion", "6.0"),
        ("CFBundleName", name),
        ("CFBundlePackageType", kind),
        ("CFBundleShortVersionString", version),
        ("CFBundleSignature", "????"),
        ("CFBundleVersion", version),
    ];
    if kind == "APPL" {
        texts.push(("NSMicrophoneUsageDescription", "Dashpot filters the input that you choose."));
    }
    let entry = |(key, text)| format!("  <key>{key}</key><string>{text}</string>\n");
    let entries: String = texts.into_iter().map(entry).collect();
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<plist version="1.0">
<dict>
{entries}  <key>NSHighResolutionCapable</key><true/>
</dict>
</plist>
"#
    )
}

// On a Mac these bundles could not be signed, since they hold no library.
#[cfg(all(test, not(target_os = "macos")))]
mod tests {
    use nice_plug_xtask::{BundleType, CompilationTarget, maybe_create_macos_bundle_metadata};

    use super::*;
    use crate::files;
    use crate::workspace::{CLAP, INSTRUMENT_VST3, VST3};

    #[test]
    fn the_bundlers_identifier_and_version_give_way_to_ours() -> Result<()> {
        let folder = std::env::temp_dir().join(format!("dashpot-macos-{}", std::process::id()));
        for bundle in [CLAP, VST3, INSTRUMENT_VST3].map(|name| folder.join(name)) {
            files::create_folder(&bundle.join("Contents"))?;
            let (target, kind) = (CompilationTarget::MacOSUniversal, BundleType::Plugin);
            maybe_create_macos_bundle_metadata("dashpot", "Dashpot", &bundle, target, kind)?;
        }
        describe_bundles(&folder, "3.4.5-beta.1")?;
        for (bundle, ending) in
            [(CLAP, "clap"), (VST3, "vst3"), (INSTRUMENT_VST3, "instrument.vst3")]
        {
            let list = fs::read_to_string(folder.join(bundle).join("Contents/Info.plist"))?;
            for (key, text) in [
                ("Identifier", &*format!("audio.dashpot.dashpot.{ending}")),
                ("Executable", &bundle[..bundle.len() - ".clap".len()]),
                ("ShortVersionString", "3.4.5"),
                ("Version", "3.4.5"),
            ] {
                assert!(list.contains(&format!(">CFBundle{key}</key><string>{text}<")), "{list}");
            }
        }
        assert!(!folder.join("Dashpot.app").exists());
        files::remove(&folder)
    }
}
