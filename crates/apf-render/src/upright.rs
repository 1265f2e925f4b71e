use apf_grid::{Orientation, Point};

/// The turn or mirror that makes `robots` stand as `pattern` was given, if they form it. Where none
/// is needed, it is the identity.
///
/// ```
/// use apf_grid::{Configuration, Point};
///
/// let (column, row): (Configuration, Configuration) = ("5,0 5,1".parse()?, "0,0 1,0".parse()?);
/// let turn = apf_render::upright(&column, &row).unwrap();
/// assert_eq!(turn.apply(Point::new(0, 1)).y, 0);
/// # Ok::<(), apf_grid::ConfigurationError>(())
/// ```
pub fn upright(robots: &[Point], pattern: &[Point]) -> Option<Orientation> {
    let from_first = |points: &[Point], view: Orientation| {
        let mut image: Vec<_> = points.iter().map(|&point| view.apply(point)).collect();
        image.sort_unstable();
        Vec::from_iter(image.iter().map(|&point| point - image[0]))
    };
    let pattern = from_first(pattern, Orientation::IDENTITY);
    Orientation::ALL.into_iter().find(|&view| from_first(robots, view) == pattern)
}
