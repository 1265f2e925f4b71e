//! SVG and TikZ.

use crate::{Run, every_phase, odd_runs, scenario};

const ROBOT: &str = "<g fill=\"#263143\">";
const ALARM: &str = "#d5283b";

pub(crate) fn texts(svg: &str) -> Vec<&str> {
    svg.lines().filter_map(|line| Some(line.strip_suffix("</text>")?.split_once('>')?.1)).collect()
}

/// The first group of plain robots, as points of the grid from its bottom left.
fn discs(svg: &str, cell: f64) -> Vec<(i32, i32)> {
    let group = svg.split(ROBOT).nth(1).unwrap().split("</g>").next().unwrap();
    let number = |line: &str, index| line.split('"').nth(index).unwrap().parse::<f64>().unwrap();
    let centres = Vec::from_iter(group.trim().lines().map(|l| (number(l, 1), -number(l, 3))));
    let (left, bottom) = centres.iter().fold(centres[0], |a, b| (a.0.min(b.0), a.1.min(b.1)));
    let point = |(x, y)| (((x - left) / cell) as i32, ((y - bottom) / cell) as i32);
    let mut points = Vec::from_iter(centres.into_iter().map(point));
    points.sort_unstable();
    points
}

#[test]
fn a_figure_puts_the_robots_where_they_stand() {
    let recording = Run::stored("collision").record(0);
    assert_eq!(discs(&recording.figure(0).unwrap().svg(), 40.0), [(0, 0), (2, 1), (4, 2)]);
    assert_eq!(discs(&recording.figure(2).unwrap().svg(), 40.0), [(0, 0), (1, 0), (4, 2)]);
    assert!(recording.figure(4).is_none());
}

#[test]
fn upright_shows_the_pattern_as_it_was_given() {
    let recording = Run::of(&scenario("0,0 0,1 0,2 1,2", "0,0 1,0 2,0 0,1"), 0).record(0);
    assert_eq!(discs(&recording.strip().svg(), 40.0), [(0, 0), (0, 1), (0, 2), (1, 2)]);
    assert_eq!(discs(&recording.upright().strip().svg(), 40.0), [(0, 0), (0, 1), (1, 0), (2, 0)]);
}

#[test]
fn a_strip_has_a_panel_for_each_phase_and_the_end() {
    let svg = Run::of(&every_phase(), 999).record(0).strip().svg();
    let headings = texts(&svg).into_iter().filter(|text| text.starts_with(['P', 'F']));
    assert_eq!(
        Vec::from_iter(headings).join(", "),
        "Phase 1, Phase 2, Phase 3, Phase 4, Phase 5, Phase 6, Phase 7, Formed"
    );
}

#[test]
fn any_step_of_a_run_that_is_kept_whole_can_be_drawn() {
    let run = Run::of(&scenario("0,0 1,0 50000,0", "0,0 1,0 3,0"), 20_000);
    let svg = run.record(0).figure(12_345).unwrap().svg();
    assert!(texts(&svg).contains(&"move 12,345 of 20,000"));
}

#[test]
fn a_fault_is_marked_only_where_it_shows() {
    let is_marked = |name, step| {
        let svg = Run::stored(name).record(0).figure(step).unwrap().svg();
        svg.contains(&format!("stroke=\"{ALARM}\""))
    };
    assert_eq!([2, 3].map(|step| is_marked("collision", step)), [false, true]);
    assert_eq!([0, 1, 4].map(|step| is_marked("livelock", step)), [false, true, true]);
}

#[test]
fn odd_runs_are_drawn_and_cost_does_not_follow_the_area() {
    for (run, heading) in odd_runs() {
        let recording = run.record(0);
        for figure in [recording.strip(), recording.figure(recording.moves()).unwrap()] {
            assert!(texts(&figure.svg()).contains(&heading), "{heading}");
            for text in [figure.svg(), figure.tikz()] {
                assert!(text.len() < 30_000 && !text.contains("NaN") && !text.contains("inf"));
            }
        }
        assert!(recording.html().len() < 100_000);
    }
}

#[test]
fn a_name_stays_text() {
    let mut scenario = every_phase();
    scenario.name = "</text>&\u{1b}\n\\end{x}%$#_^~é心".into();
    let figure = Run::of(&scenario, 0).record(0).strip();
    assert_eq!(texts(&figure.svg())[0], r"&lt;/text&gt;&amp;  \end{x}%$#_^~é心");
    let escaped = concat!(
        r"{\textless{}/text\textgreater{}\&  \textbackslash{}end\{x\}\%\$\#\_",
        r"\textasciicircum{}\textasciitilde{}é[U+5FC3]};",
    );
    assert!(figure.tikz().contains(escaped));
}

#[test]
fn the_agreed_axes_are_named_and_their_letters_stand_outside_the_swarm() {
    let mut scenario = scenario("0,1 1,3 2,0 3,2 5,3 6,0", "0,0 1,1 2,0 2,2 3,1 4,0");
    scenario.set_algorithm("direct");
    let svg = Run::of(&scenario, 99).record(0).figure(0).unwrap().svg();
    assert!(texts(&svg).contains(&"agreed axes"));
    let place =
        |line: &str| [1, 3].map(|at| line.split('"').nth(at).unwrap().parse::<f64>().unwrap());
    let robots = svg.split(ROBOT).nth(1).unwrap().split("</g>").next().unwrap();
    for letter in [">x<", ">y<"] {
        let [x, y] = place(svg.lines().find(|line| line.contains(letter)).unwrap());
        assert!(robots.trim().lines().map(place).all(|[u, v]| (x - u).hypot(y - v) > 25.0));
    }
}

#[test]
fn robots_on_one_point_share_one_list_of_numbers() {
    for (name, step, list) in
        [("round", 3, "0&amp;2"), ("collision", 3, "0&amp;1"), ("swap", 1, "0&amp;1")]
    {
        let svg = Run::stored(name).record(0).figure(step).unwrap().svg();
        let bold = Vec::from_iter(svg.lines().filter(|line| line.contains("\"bold\""))).join("\n");
        assert!(texts(&bold).contains(&list) && !texts(&bold).contains(&"0"), "{name}");
    }
}

#[test]
fn a_decided_light_is_no_arrowhead() {
    // Robots Look and decide on "go", which is gold, before any shows it.
    let svg = Run::stored("round").record(0).strip().svg();
    assert!(svg.contains("<g fill=\"#c98500\">") && !svg.contains("<path fill=\"#c98500\""));
}

#[test]
fn a_limit_says_whether_moves_or_lights_ran_out() {
    // The second event shows a light, and the fourth decides on a move.
    for (events, cause) in [(2, "The lights kept changing"), (5, "The moves ran out")] {
        let mut run = Run { outcome: apf_runner::Outcome::Limit, ..Run::stored("huddle") };
        run.events.truncate(events);
        assert!(run.record(0).strip().svg().contains(cause), "{cause}");
    }
}
