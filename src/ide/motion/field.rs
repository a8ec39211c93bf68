//! A sheet as a moving piece meets it: where it may lie, and where it comes to rest.

use num_traits::ToPrimitive;

use crate::geometry::{Axis, Len, Rect};
use crate::model::{Exact, Grid, Placement, Problem, Sheet, SheetSize, Unit};
use crate::slices::StableSort;

/// How many stops along each axis a drag tries for a free place.
const STOPS_TRIED: usize = 6;

/// How many corners of a sheet are tried for room. Each costs a look at every obstacle.
const CORNERS_TRIED: usize = 2000;

/// The largest length up to `limit` that lies on the grid and is a round number in the spec's units.
fn round_step(grid: &Grid, limit: Len) -> Len {
    let fractions = if matches!(grid.unit, Some(Unit::In | Unit::Ft)) { [2, 8, 16] } else { [10, 100, 1000] };
    let lengths = [1000, 100, 10, 1].map(|whole| (whole, 1)).into_iter().chain(fractions.map(|part| (1, part)));
    lengths
        .filter_map(|(whole, part)| (Exact::new(whole.into(), part.into()) / grid.step()).numer().to_i64())
        .find(|&steps| steps <= limit)
        .unwrap_or(1)
}

pub(super) type Point = [Len; 2];

fn down(coordinate: Len, align: Len) -> Len {
    coordinate - coordinate.rem_euclid(align)
}

fn up(coordinate: Len, align: Len) -> Len {
    down(coordinate + align - 1, align)
}

fn with(mut point: Point, axis: Axis, coordinate: Len) -> Point {
    point[axis as usize] = coordinate;
    point
}

pub(super) struct Field {
    grid: Grid,
    kerf: Len,
    /// What coordinates are multiples of.
    align: Len,
    /// The sheet's longer side.
    extent: Len,
    /// Where the piece's corner may lie.
    corners: Rect,
    boxes: Vec<Rect>,
    obstacles: Vec<Rect>,
}

impl Field {
    /// `others` is the sheet without the piece.
    pub(super) fn new(problem: &Problem, others: &Sheet, moving: Placement) -> Field {
        let container = &problem.containers[others.container];
        let boxes_of = |placement: &Placement| match problem.guillotine {
            Some(_) => vec![placement.cell(problem, container)],
            None => {
                let shape = problem.pieces[placement.piece].shape.posed(placement.pose);
                shape.boxes().iter().map(|part| container.cells(*part).moved(placement.x, placement.y)).collect()
            }
        };
        let mut obstacles: Vec<Rect> = others.placements.iter().flat_map(boxes_of).collect();
        obstacles.extend(&container.defects);
        let at_origin = Placement { x: 0, y: 0, ..moving };
        let (usable, cell, align) =
            (container.usable(), at_origin.cell(problem, container), container.align.unwrap_or(1));
        let (left, bottom) = (up(usable.x0, align), up(usable.y0, align));
        let (right, top) = (down(usable.x1 - cell.x1, align).max(left), down(usable.y1 - cell.y1, align).max(bottom));
        let size = SheetSize::of(problem, others);
        let extent = (size.width.max(size.height) / problem.grid.step()).to_integer().to_i64().unwrap_or(0);
        Field {
            grid: problem.grid,
            kerf: problem.kerf,
            align,
            extent: extent.max(cell.x1).max(cell.y1),
            corners: Rect::new(left, bottom, right, top),
            boxes: boxes_of(&at_origin),
            obstacles,
        }
    }

    pub(super) fn clamped(&self, [x, y]: Point) -> Point {
        let Rect { x0, y0, x1, y1 } = self.corners;
        [x.clamp(x0, x1), y.clamp(y0, y1)].map(|coordinate| down(coordinate, self.align))
    }

    pub(super) fn nudged(&self, at: Point, axis: Axis, forward: bool) -> Point {
        let step = self.step(self.extent / 1000);
        self.clamped(with(at, axis, at[axis as usize] + if forward { step } else { -step }))
    }

    /// The free places against the sheet's edges and beside or above an obstacle, the lowest first.
    pub(super) fn vacancies(&self) -> impl Iterator<Item = Point> {
        let Rect { x0: left, y0: bottom, x1: right, y1: top } = self.corners;
        let beside = |obstacle: &Rect| {
            let (x, y) = (obstacle.x1 + self.kerf, obstacle.y1 + self.kerf);
            [[x, obstacle.y0], [obstacle.x0, y], [x, bottom], [left, y]]
        };
        let places = self.obstacles.iter().flat_map(beside).chain([[left, bottom]]);
        let mut places: Vec<Point> = places.map(|place| place.map(|it| up(it, self.align))).collect();
        places.retain(|&[x, y]| (left..=right).contains(&x) && (bottom..=top).contains(&y));
        places.sort_unstable_by_key(|&[x, y]| (y, x));
        places.dedup();
        // A layout grows from the bottom, so in a crowded one the room is at the top.
        let skipped = places.len().saturating_sub(CORNERS_TRIED);
        places.into_iter().skip(skipped).filter(|&place| self.is_free(place))
    }

    fn step(&self, limit: Len) -> Len {
        if self.align > 1 { self.align } else { round_step(&self.grid, limit) }
    }

    fn is_free(&self, [x, y]: Point) -> bool {
        let mut parts = self.boxes.iter().map(|part| part.moved(x, y).grown(self.kerf));
        !parts.any(|part| self.obstacles.iter().any(|obstacle| part.overlaps(&obstacle.grown(self.kerf))))
    }

    /// The coordinates along `axis` at which the piece meets an edge, or an obstacle that is within `reach` across.
    fn stops(&self, at: Point, axis: Axis, reach: Len) -> Vec<Len> {
        let (first, last) = self.corners.span(axis);
        let mut stops = vec![first];
        // An `auto` side has no far edge.
        stops.extend((last <= self.extent).then_some(last));
        for part in &self.boxes {
            let (low, high) = part.span(axis);
            let (near, far) = part.moved(at[0], at[1]).span(axis.other());
            for obstacle in &self.obstacles {
                let ((start, end), (from, to)) = (obstacle.span(axis), obstacle.span(axis.other()));
                if from - far <= self.kerf + reach && near - to <= self.kerf + reach {
                    stops.push(up(end + self.kerf - low, self.align));
                    stops.extend([start - self.kerf - high, start - low, end - high].map(|it| down(it, self.align)));
                }
            }
        }
        stops.retain(|stop| (first..=last).contains(stop));
        stops.sort_unstable();
        stops.dedup();
        stops
    }

    pub(super) fn slid(&self, at: Point, axis: Axis, forward: bool) -> Point {
        let (mut stops, here) = (self.stops(at, axis, 0).into_iter(), at[axis as usize]);
        let next = if forward { stops.find(|&stop| stop > here) } else { stops.rfind(|&stop| stop < here) };
        self.clamped(with(at, axis, next.unwrap_or(here)))
    }

    /// The places near `aim`, the best first: free ones before taken ones, then at as many stops as can be, then near.
    pub(super) fn snapped(&self, aim: Point, reach: Len) -> Vec<Point> {
        let aim = self.clamped(aim);
        let step = self.step(self.extent / 200);
        let loose = self.clamped(aim.map(|coordinate| (coordinate + step / 2) / step * step));
        let [xs, ys] = Axis::BOTH.map(|axis| {
            let distance = |stop: &Len| (stop - aim[axis as usize]).abs();
            let mut stops = self.stops(aim, axis, reach);
            stops.retain(|stop| distance(stop) <= reach);
            stops.order_by_key(distance);
            let near = stops.into_iter().take(STOPS_TRIED).map(|stop| (stop, 0));
            near.chain([(loose[axis as usize], 1)]).collect::<Vec<(Len, u8)>>()
        });
        let places =
            xs.iter().flat_map(|&(x, loose_x)| ys.iter().map(move |&(y, loose_y)| ([x, y], loose_x + loose_y)));
        let rank = |&(place, looseness): &(Point, u8)| {
            (!self.is_free(place), looseness, (place[0] - aim[0]).abs() + (place[1] - aim[1]).abs())
        };
        let mut places: Vec<(Point, u8)> = places.collect();
        places.order_by_cached_key(rank);
        places.into_iter().map(|(place, _)| place).collect()
    }
}
