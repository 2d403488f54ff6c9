//! Splits a page of the manual into its prose and its fenced blocks.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

#[derive(Default)]
pub struct Page {
    pub prose: Vec<String>,
    /// Each without its fences.
    pub blocks: Vec<String>,
}

impl Page {
    pub fn read(path: &Path) -> Result<Self> {
        let text = fs::read_to_string(path).with_context(|| path.display().to_string())?;
        let (mut page, mut open) = (Page::default(), None);
        for line in text.lines() {
            match (line.trim_start().starts_with("```"), &mut open) {
                (true, None) => open = Some(String::new()),
                (true, Some(_)) => page.blocks.extend(open.take()),
                (false, Some(block)) => block.extend([line, "\n"]),
                (false, None) => page.prose.push(line.to_owned()),
            }
        }
        Ok(page)
    }

    /// The blocks that open with a file's name in a comment, each with that name.
    pub fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        self.blocks.iter().filter_map(|block| {
            let words: Vec<_> = block.lines().next()?.split(' ').collect();
            match words[..] {
                ["#" | "//", name] | ["/*", name, "*/"] => Some((name, block.as_str())),
                _ => None,
            }
        })
    }

    /// The target of every inline link and image.
    pub fn links(&self) -> Vec<String> {
        let prose = self.prose.join("\n");
        let paragraphs = prose.split("\n\n");
        let outside_code = paragraphs.flat_map(|text| text.split('`').step_by(2));
        let targets = outside_code.flat_map(|text| text.split("](").skip(1));
        let targets = targets.filter_map(|rest| rest.split([')', ' ']).next());
        targets.map(str::to_owned).collect()
    }

    /// Whether a heading has this anchor, as GitHub makes them.
    pub fn has_anchor(&self, anchor: &str) -> bool {
        let headings = self.prose.iter().filter(|line| line.starts_with('#'));
        let mut anchors = headings.map(|heading| {
            let title = heading.trim_start_matches('#').trim().to_lowercase();
            let dropped = |c: char| !c.is_alphanumeric() && !"-_".contains(c);
            title.replace(' ', "-").replace(dropped, "")
        });
        anchors.any(|it| it == anchor)
    }
}
