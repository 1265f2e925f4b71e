use super::data;
use crate::recording::Recording;
use crate::viewer;

impl Recording {
    /// One self-contained page that replays the run. It needs no network, and works as the `srcdoc`
    /// of an `iframe`.
    ///
    /// It holds every move if they fit in 7 MB, as 1.6 million moves of 1,000 robots do. Otherwise
    /// it holds up to about 2,000 steps, and says so.
    pub fn html(&self) -> String {
        // With no `<` in it, no text can end the script element that holds the data.
        let data = data::of(self, true).to_string().replace('<', "\\u003c");
        let script =
            viewer::script() + &viewer::without_imports(include_str!("../../page/main.js"));
        let lines = script.lines().map(str::trim).filter(|line| is_code(line));
        let script = Vec::from_iter(lines).join("\n");
        include_str!("../../page/page.html")
            .replacen("/* style */", viewer::STYLE, 1)
            .replacen("<!-- viewer -->", viewer::MARKUP, 1)
            .replacen("/* script */", &script, 1)
            .replacen("/* data */", &data, 1)
    }
}

/// Comments and indents would be a quarter of a small page, so the page leaves them out.
fn is_code(line: &str) -> bool {
    let is_comment = ["//", "* "].iter().any(|start| line.starts_with(start))
        || line.starts_with("/**") && line.ends_with("*/");
    !is_comment && !["", "/**", "*", "*/"].contains(&line)
}
