//! `report`, in headless Chromium.

use serde_json::json;

use super::*;

/// Opens the report, runs `script` in it as the body of an async function, and gives its result.
fn in_browser(grammar: &Path, script: &str) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let probe = format!(
        r#"<script>
        const all = (selector) => [...document.querySelectorAll(selector)];
        const texts = (selector) => all(selector).map((node) => node.textContent);
        const follow = (link) => new Promise((done) => {{
            addEventListener("hashchange", done, {{ once: true }});
            link.dispatchEvent(new MouseEvent("click", {{ bubbles: true }}));
        }});
        (async () => {{ {script} }})().catch(String).then((result) => {{
            const bytes = new TextEncoder().encode(JSON.stringify(result));
            document.body.textContent = `RESULT ${{bytes.join(" ")}} RESULT`;
        }});
        </script>"#
    );
    let page = write(
        folder.path(),
        "page.html",
        &(text("report -o -", grammar) + &probe),
    );
    let mut chromium = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
    ]);
    chromium.args([
        "--disable-background-networking",
        "--disable-component-update",
    ]);
    chromium.args([
        "--window-size=1400,900",
        "--virtual-time-budget=5000",
        "--dump-dom",
    ]);
    chromium.arg(format!(
        "--user-data-dir={}",
        folder.path().join("profile").display()
    ));
    // Chromium's sandbox refuses to start for root.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&page.metadata().unwrap()) == 0 {
        chromium.arg("--no-sandbox");
    }
    let document = succeed(chromium.arg(format!("file://{}", page.display())));
    let bytes = document.split("RESULT").nth(1).unwrap().split_whitespace();
    let bytes: Vec<u8> = bytes
        .map(|byte| byte.parse().expect("the script has finished"))
        .collect();
    serde_json::from_slice(&bytes).unwrap()
}

#[test]
fn a_conflict_in_the_table_leads_to_its_state() {
    let result = in_browser(
        &textbook("plus-minus"),
        r##"const conflicts = texts("#cells .conflict");
        await follow(all("#cells .conflict a")[2]);
        return {
            conflicts,
            state: texts("#state h3"),
            actions: texts("#state .conflict"),
            marked: all("svg .inadequate").map((node) => node.id),
            selected: all("svg a.selected").map((node) => node.id),
            edges: all("svg [data-from]").length,
            sections: texts("h2"),
            deadLinks: all("a").map((a) => a.getAttribute("href")).filter((to) => !to.startsWith("#state-") && !all(to).length),
            fetched: performance.getEntriesByType("resource").length + all("[src], link").length,
        };"##,
    );
    let wanted = json!({
        "conflicts": ["s4/r1", "s5/r1", "s4/r2", "s5/r2"],
        "state": ["State 8"],
        "actions": ["s4 r2 on +", "s5 r2 on -"],
        "marked": ["box-7", "box-8"],
        "selected": ["box-8"],
        "edges": 21,
        "sections": ["Automaton", "Conflicts", "Table", "Classes", "Grammar", "Sets", "Precedence", "Bytes"],
        "deadLinks": [],
        "fetched": 0,
    });
    assert_eq!(result, wanted);
}

#[test]
fn names_stay_text() {
    let folder = tempfile::tempdir().unwrap();
    let result = in_browser(
        &awkward_grammar(folder.path()),
        r##"return [texts("#cells thead .token").slice(0, -1), texts("svg .token"), texts("#grammar .token").slice(1)];"##,
    );
    assert_eq!(result, json!([AWKWARD_NAMES, AWKWARD_NAMES, AWKWARD_NAMES]));
}

#[test]
fn a_state_among_a_thousand_is_found_and_shown() {
    let folder = tempfile::tempdir().unwrap();
    let commands: String = (0..250).map(|i| format!("S -> set{i} E , E\n")).collect();
    let result = in_browser(
        &write(folder.path(), "large.bnf", &(commands + "E -> E + n | n\n")),
        r##"const input = all("#find")[0];
        input.value = "set249";
        input.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter" }));
        const [frame, found] = all("#canvas, svg a.selected rect").map((node) => node.getBoundingClientRect());
        const overflowing = all("svg a").filter((state) => {
            const rect = state.querySelector("rect").getBBox();
            return [...state.querySelectorAll("text")].some((text) => text.getBBox().x + text.getBBox().width > rect.x + rect.width);
        });
        return {
            states: all("svg a").length,
            kernel: texts("#state .mono")[0],
            rows: texts("#rows"),
            inView: found.top > frame.top && found.bottom < frame.bottom && found.left > frame.left && found.right < frame.right,
            edges: all("svg path.selected, #extra path").length,
            overflowing: overflowing.length,
            isLight: all("*").length < 20000,
        };"##,
    );
    let wanted = json!({
        "states": 1005,
        "kernel": "S → set249 • E , E  [$]",
        "rows": ["States 250 to 299 of 1005"],
        "inView": true,
        "edges": 2,
        "overflowing": 0,
        "isLight": true,
    });
    assert_eq!(result, wanted);
}
