/// The newest version of the scenario and trace formats. A file is written in the oldest version
/// that can hold it.
pub const FORMAT_VERSION: u32 = 2;

pub(crate) fn is_known(version: u32) -> bool {
    (1..=FORMAT_VERSION).contains(&version)
}

pub(crate) fn unknown(version: u32) -> String {
    if version > FORMAT_VERSION {
        format!(
            "format version {version} is newer than this release, which reads up to version \
             {FORMAT_VERSION}; update apf"
        )
    } else {
        format!("there is no format version {version}; write `version: 1`")
    }
}
