//! One benchmark instance from the command line, for `compare.py` and for timing large grids.

mod shapes;

use std::error::Error;

use apf_flow::Flow;

const USAGE: &str = "usage: instance points|length|cost scatter|block|ring|line ROBOTS WIDTH HEIGHT, \
                     with fewer robots than grid points";

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    let [output, shape, count, width, height] = &arguments[..] else { return Err(USAGE.into()) };
    let (robots, targets) =
        shapes::instance(shape, count.parse()?, (width.parse()?, height.parse()?), 0)
            .ok_or(USAGE)?;
    match output.as_str() {
        "points" => {
            robots.iter().chain(&targets).for_each(|point| println!("{} {}", point.x, point.y))
        }
        "length" => println!("{}", Flow::phase4(&robots, &targets)?.length()),
        "cost" => {
            // The cost is B times the first number, plus the second.
            let flow = Flow::phase4(&robots, &targets)?;
            let length = flow.length();
            let terms = flow.into_moves().map(|(from, to)| i64::from((to.x - from.x) * from.y));
            println!("{length} {}", terms.sum::<i64>());
        }
        _ => return Err(USAGE.into()),
    }
    Ok(())
}
