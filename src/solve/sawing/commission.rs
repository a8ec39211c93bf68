//! Between a job's packings and the shop's batches.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::shop::{Batch, Kind, Shop, Size, Spot, Stock};
use crate::geometry::{Len, Rect};
use crate::plan::{Board, Flaws};
use crate::solve::job::{Bin, Job};
use crate::solve::packing::{Load, Packing, Put};

/// The pieces and the sheets of one packing, as work for a shop. Kinds and forms keep the job's numbers.
pub(super) struct Commission<'j> {
    job: &'j Job,
    pub(super) shop: Arc<Shop>,
    /// For each stock, its bin and the room in it. That of an open bin is what the packing makes it.
    rooms: Vec<(usize, Size)>,
}

impl<'j> Commission<'j> {
    /// `None` for bins that stand for no container.
    pub(super) fn new(job: &'j Job, packing: &Packing) -> Option<(Commission<'j>, Vec<Batch>)> {
        let (mut rooms, mut known, mut batches) = (Vec::new(), FxHashMap::default(), Vec::new());
        for load in job.with_idle_pins(packing) {
            let room = (load.bin, room(job, &load)?);
            let stock = *known.entry(room).or_insert_with(|| {
                rooms.push(room);
                rooms.len() - 1
            });
            batches.push(Batch { stock, times: load.times, spots: spots(job, &load.puts) });
        }
        let kinds = job
            .items
            .iter()
            .map(|item| Kind::new(item.forms.iter().map(|form| in_shop(job, [form.width(), form.height()])).collect()));
        let stocks = rooms.iter().map(|&(bin, room)| stock(job, &job.bins[bin], room)).collect::<Option<_>>()?;
        let shop = Arc::new(Shop::new(kinds.collect(), stocks, job.saw.rules));
        Some((Commission { job, shop, rooms }, batches))
    }

    /// `None` if an open bin would come to a size that its limits forbid.
    pub(super) fn packing(&self, batches: &[Batch]) -> Option<Packing> {
        let load = |batch: &Batch| {
            let (bin, puts) = (self.rooms[batch.stock].0, self.puts(&batch.spots));
            let (right, top) = self.job.reach(&self.job.bins[bin], &puts);
            let open = self.job.bins[bin].sizing.as_ref().filter(|_| self.job.bins[bin].is_open() && !puts.is_empty());
            open.is_none_or(|sizing| sizing.allows(right, top)).then_some(Load { bin, times: batch.times, puts })
        };
        Some(Packing { loads: batches.iter().map(load).collect::<Option<_>>()? })
    }

    pub(super) fn spots(&self, puts: &[Put]) -> Vec<Spot> {
        spots(self.job, puts)
    }

    pub(super) fn puts(&self, spots: &[Spot]) -> Vec<Put> {
        let put = |spot: &Spot| {
            let [x, y] = turned(self.job, spot.corner).map(|length| length / self.job.saw.scale);
            Put { item: spot.kind, form: spot.form, x, y }
        };
        spots.iter().map(put).collect()
    }
}

fn spots(job: &Job, puts: &[Put]) -> Vec<Spot> {
    puts.iter().map(|put| Spot { kind: put.item, form: put.form, corner: in_shop(job, [put.x, put.y]) }).collect()
}

fn room(job: &Job, load: &Load) -> Option<Size> {
    let bin = &job.bins[load.bin];
    let (sizing, (right, top)) = (bin.sizing.as_deref()?, job.reach(bin, &load.puts));
    let (right, top) = if bin.is_open() { sizing.roomiest_alike(right, top, (bin.width, bin.height)) } else { (0, 0) };
    let is_fixed = turned(job, [sizing.container.width.is_some(), sizing.container.height.is_some()]);
    Some([if is_fixed[0] { bin.width } else { right }, if is_fixed[1] { bin.height } else { top }])
}

fn stock(job: &Job, bin: &Bin, room: Size) -> Option<Stock> {
    let sizing = bin.sizing.as_deref()?;
    let board = Board::sized(&sizing.grid, &sizing.container, || sizing.size(room[0], room[1]));
    let origin = [sizing.origin.0, sizing.origin.1];
    // The job's room is rounded down to its scale, and what that leaves out still takes a cut.
    let whole = [board.sound.x1 - origin[0], board.sound.y1 - origin[1]].map(|side| side + sizing.kerf);
    let most = in_shop(job, room).map(|side| side + job.saw.scale - 1);
    let grown = |rect: &Rect| {
        let ([x0, y0], [x1, y1]) = (in_shop(job, [rect.x0, rect.y0]), in_shop(job, [rect.x1, rect.y1]));
        Rect::new(x0, y0, x1, y1)
    };
    let forms = (0..).zip(&job.items).filter(|_| bin.grain.is_some());
    let forms = forms.flat_map(|(kind, item)| (0..item.forms.len()).map(move |form| (kind, item, form)));
    let may_shift =
        job.saw.scale == 1 && !bin.is_open() && !job.saw.has_min_waste() && bin.obstacles().next().is_none();
    Some(Stock {
        board,
        origin,
        size: [whole[0].min(most[0]), whole[1].min(most[1])],
        leeway: [board.inner.x0, board.inner.y0]
            .map(|trim| if may_shift && trim > 0 { job.saw.rules.shaving_width() } else { 0 }),
        flaws: Flaws::new(&sizing.container.defects, job.saw.rules.kerf, board.whole),
        pins: bin.pins.iter().map(|pin| sizing.true_box(pin)).collect(),
        obstacles: bin.obstacles().map(grown).collect(),
        refused: forms.filter(|(_, it, form)| !it.follows(bin.grain, *form)).map(|it| (it.0, it.2 as u8)).collect(),
    })
}

fn in_shop(job: &Job, size: Size) -> Size {
    turned(job, size).map(|length: Len| length * job.saw.scale)
}

/// From the job's axes to the sheet's, or back.
fn turned<T>(job: &Job, [one, other]: [T; 2]) -> [T; 2] {
    if job.saw.transposed { [other, one] } else { [one, other] }
}
