//! The tuned numbers of `auto`. Limits that only guard memory or arithmetic stand beside the code that they guard.
//!
//! A step is about a nanosecond of work. A promise is a search's claim on the budget, where 1 is well suited.

pub(super) struct Schedule {
    pub(super) first_round: u64,
    pub(super) round_growth: f64,
    /// What the scheduler's own work in a round is charged.
    pub(super) round_steps: u64,
    /// A search's standing is multiplied by this when it leads a round, and divided when it finds nothing in one
    /// where another does.
    pub(super) reward: f64,
    /// Each turn raises a standing to this power, so that old results fade.
    pub(super) memory: f64,
    pub(super) most_standing: f64,
    /// Times three to the number of copies: the steps without a find after which the first criterion is left.
    pub(super) patience: u64,
    /// Enough for the exhaustive search to get a turn.
    pub(super) least_patience: u64,
    /// The end of the budget that is kept for the later criteria.
    pub(super) finish_share: f64,
    /// The same where those judge a cutting plan: of a fixed effort, and of a time limit.
    pub(super) plan_share: [f64; 2],
    pub(super) plan_round: u64,
    /// Of what the later criteria get, the share for packing tighter: in the balance, and for `prefer offcut`.
    pub(super) tightness_share: [f64; 2],
    /// The steps for each copy, and the most, that they go on without a find.
    pub(super) finish_patience: u64,
    pub(super) most_finish_patience: u64,
}

pub(super) const SCHEDULE: Schedule = Schedule {
    first_round: 300_000,
    round_growth: 1.35,
    round_steps: 5_000,
    reward: 1.3,
    memory: 0.9,
    most_standing: 5.0,
    patience: 50_000,
    least_patience: 3_000_000,
    finish_share: 0.1,
    plan_share: [0.38, 0.13],
    plan_round: 100_000_000,
    tightness_share: [0.15, 0.5],
    finish_patience: 3_000_000,
    most_finish_patience: 300_000_000,
};

/// For the searches that start afresh each turn.
pub(super) struct Restarts {
    pub(super) first_steps: u64,
    pub(super) first_exact_steps: u64,
    /// How many times longer each turn is than the last.
    pub(super) growth: u64,
    pub(super) exact_promise: f64,
    pub(super) published_promise: f64,
    /// The most that a published heuristic may take for a first layout, whatever the budget.
    pub(super) published_grace: u64,
}

pub(super) const RESTARTS: Restarts = Restarts {
    first_steps: 3_000_000,
    first_exact_steps: 100_000,
    growth: 4,
    exact_promise: 0.5,
    published_promise: 0.1,
    published_grace: 10_000_000,
};

pub(super) struct ValueCorrection {
    /// In one generation: as a rule, and toward the end of the budget.
    pub(super) trials_per_lane: [usize; 2],
    /// In a generation of fewer trials, the parents may survive.
    pub(super) few_trials: usize,
    /// The share of trials on fixed stock that aim at the bound.
    pub(super) boldness: f64,
    /// How fast the width that exhausts a box grows with the number of items.
    pub(super) doublings_per_copy: f64,
    /// A beam that is wider than a number drawn between these is split among several boxes.
    pub(super) widths_for_a_box: [f64; 2],
    /// With more types than this in one bin, the first genome cares less for bulk and for edges in line.
    pub(super) ample_types: f64,
}

pub(super) const VALUE_CORRECTION: ValueCorrection = ValueCorrection {
    trials_per_lane: [6, 2],
    few_trials: 6,
    boldness: 0.15,
    doublings_per_copy: 0.7,
    widths_for_a_box: [1_000.0, 30_000.0],
    ample_types: 500.0,
};

pub(super) struct RuinRecreate {
    /// Its promise is this over the items in a bin: where there is one bin, and where there are several.
    pub(super) items_to_a_bin: [f64; 2],
    /// The least and the most. Value correction claims the rest of 1.
    pub(super) promise: [f64; 2],
    /// The moves that an attempt gets before another choice of sheets is tried. It grows with each failure.
    pub(super) patience: f64,
    pub(super) patience_growth: f64,
    /// The mean number of items that one move takes out.
    pub(super) ruin: f64,
    /// The temperature, in mean item weights.
    pub(super) heat: f64,
    /// What free space in large pieces is worth, against area left out.
    pub(super) tidiness: f64,
    /// How much of its own weight an item gains in each move that it stays out, and how fast that fades.
    pub(super) urgency: f64,
    pub(super) fade: f64,
    pub(super) fade_interval: u64,
    /// The spread of the noise on the order of insertion.
    pub(super) disorder: f64,
    /// The chance that a place is passed over, which is what varies a greedy insertion.
    pub(super) blink: f64,
    /// The share of moves that try another plate for a sheet with defects.
    pub(super) plate_changes: f64,
}

pub(super) const RUIN_RECREATE: RuinRecreate = RuinRecreate {
    items_to_a_bin: [2.0, 6.0],
    promise: [0.08, 0.85],
    patience: 2000.0,
    patience_growth: 1.3,
    ruin: 6.0,
    heat: 0.008,
    tidiness: 0.6,
    urgency: 0.0001,
    fade: 0.8,
    fade_interval: 1000,
    disorder: 1.0,
    blink: 0.02,
    plate_changes: 0.2,
};

pub(super) struct Refill {
    pub(super) promise: f64,
    /// The least and the most that a move empties, in mean items.
    pub(super) items: [f64; 2],
    /// The least and the most states in a move's beam.
    pub(super) widths: [f64; 2],
    /// The temperature at the start of a turn, in the value of a mean item.
    pub(super) heat: f64,
    /// The least and the most that the beam charges for an edge out of line, in mean items.
    pub(super) step_costs: [f64; 2],
    /// Prices are set as if up to this many times the emptied area were to be filled.
    pub(super) most_choice: f64,
    /// The least share of its surplus value that an item gets as its bonus.
    pub(super) least_eagerness: f64,
    /// A required item is priced at this many times the best value for its area.
    pub(super) required_density: f64,
    /// The most that chance adds to an item's bonus, as a share of its area.
    pub(super) noise: f64,
}

pub(super) const REFILL: Refill = Refill {
    promise: 1.5,
    items: [5.0, 40.0],
    widths: [10.0, 150.0],
    heat: 0.02,
    step_costs: [0.02, 0.3],
    most_choice: 3.0,
    least_eagerness: 0.2,
    required_density: 20.0,
    noise: 0.02,
};

pub(super) struct ColumnGeneration {
    /// As a rule, and once even the relaxation cannot beat the best.
    pub(super) promise: [f64; 2],
    /// Multiplies the promise where bins differ in cost, since the relaxation also chooses among those.
    pub(super) mixed_stock: f64,
    /// Added to that factor until the first dive ends, for each bin to a type beyond the first.
    pub(super) advance: f64,
    /// About what that dive takes, over the cube of the rows. The advance is halved if that is the whole budget.
    pub(super) dive_steps: f64,
    /// The bins beyond two at which the promise is whole, and the types at which it is halved.
    pub(super) many_bins: f64,
    pub(super) many_rows: f64,
    /// The types for each bin at which it is halved, since patterns of many types seldom combine.
    pub(super) many_rows_to_a_bin: f64,
    /// The promise is multiplied by the bins for each type, up to this: with free cuts, and under `guillotine`.
    pub(super) most_runs: [f64; 2],
    /// The patterns that are reworked in vain before a beam is tried: for the whole job, and in a dive.
    pub(super) refills: [u32; 2],
    /// With more types than this, a reworked pattern less and less often spares the beams.
    pub(super) rows_to_a_refill: f64,
    /// The beams' widths: the first to try, and the widest before the relaxation counts as solved.
    pub(super) narrow: usize,
    pub(super) wide: usize,
    /// How many beams in a row may find nothing at the widest.
    pub(super) misses: u32,
    /// A mix that gains less than this share of a bin over so many pricings has stalled.
    pub(super) stall_gain: f64,
    pub(super) stall_pricings: u32,
    /// A mix that stays this share of a bin below the budget needs no better patterns.
    pub(super) ample: f64,
    /// For the whole job it must also lie this share below.
    pub(super) ample_share: f64,
    /// In the first dive, a mix must also gain this share of the cost not to have stalled.
    pub(super) stall_share: f64,
    /// In a dive, a mix that costs at most this share of a bin more than the one before needs no better patterns.
    pub(super) drift: f64,
    /// The share of the remaining bins that one step of a dive fixes.
    pub(super) stride: f64,
    /// One set of prices yields a pattern for so many rows, and at least so many, no two with a copy in common.
    pub(super) rows_to_a_fill: usize,
    pub(super) least_fills: usize,
    /// A mix that saves so many bins is rounded at the end of a turn, with this share of the turn.
    pub(super) worth_rounding: f64,
    pub(super) rounding_share: f64,
    /// How much chance has to say in which pattern is fixed.
    pub(super) noise: f64,
}

pub(super) const COLUMN_GENERATION: ColumnGeneration = ColumnGeneration {
    promise: [0.8, 0.11],
    mixed_stock: 12.0,
    advance: 40.0,
    dive_steps: 30.0,
    many_bins: 3.0,
    many_rows: 160.0,
    many_rows_to_a_bin: 20.0,
    most_runs: [1.0, 4.0],
    refills: [12, 2],
    rows_to_a_refill: 40.0,
    narrow: 6,
    wide: 60,
    misses: 2,
    stall_gain: 0.004,
    stall_pricings: 12,
    ample: 0.7,
    ample_share: 0.06,
    stall_share: 0.001,
    drift: 0.1,
    stride: 0.1,
    rows_to_a_fill: 4,
    least_fills: 4,
    worth_rounding: 3.0,
    rounding_share: 0.1,
    noise: 0.5,
};

pub(super) struct BlockBuilding {
    pub(super) promise: f64,
    /// The slack and the copies at which the promise is halved.
    pub(super) bearable_slack: f64,
    pub(super) many_copies: f64,
    /// Added where the stock matches the items' area exactly, and the copies beyond which that soon ends.
    pub(super) advance: f64,
    pub(super) most_copies: f64,
    pub(super) least_steps: u64,
    /// The first turn that is so long goes to pinwheels.
    pub(super) pinwheel_steps: u64,
    /// The part of a turn that goes to the joins. The rest goes to packing the blocks.
    pub(super) joining: f64,
    /// A few blocks pack badly, so up to so many joins are opened again.
    pub(super) most_opened: usize,
    /// The temperature falls from the first to the second, in so many moves for each node, and then starts again.
    pub(super) heat: [f64; 2],
    pub(super) cooling: u64,
    /// What a block costs if none of its sides spans a box, if one does, and if it fills the box.
    pub(super) costs: [f64; 3],
    /// Long sides agree by chance less often than short ones, so a join gains this for each doubling of its length.
    pub(super) strength: f64,
    /// It starts afresh once its moves are so many times those that led to its record, or those of one cooling.
    pub(super) patience: u64,
    /// A record beats the last by this much.
    pub(super) least_gain: f64,
}

pub(super) const BLOCK_BUILDING: BlockBuilding = BlockBuilding {
    promise: 0.45,
    bearable_slack: 0.01,
    many_copies: 350.0,
    advance: 10.0,
    most_copies: 250.0,
    least_steps: 400_000,
    pinwheel_steps: 4_000_000,
    joining: 0.8,
    most_opened: 16,
    heat: [0.5, 0.2],
    cooling: 400,
    costs: [1.0, 0.75, 0.0],
    strength: 0.07,
    patience: 3,
    least_gain: 0.5,
};

pub(super) struct LargeFirst {
    pub(super) promise: f64,
    /// An item is large if the whole job's area would hold no more copies of it than this.
    pub(super) most_large: i64,
    /// For that, a thin item counts as if its longer side were at most this many times its shorter.
    pub(super) most_aspect: i64,
    /// The promise is whole with so many small copies, and so many more for each large one.
    pub(super) many_small: f64,
    pub(super) small_per_large: f64,
    /// Of its first turn.
    pub(super) steps_per_copy: u64,
}

pub(super) const LARGE_FIRST: LargeFirst = LargeFirst {
    promise: 4.0,
    most_large: 400,
    most_aspect: 10,
    many_small: 200.0,
    small_per_large: 5.0,
    steps_per_copy: 5_000,
};

pub(super) struct Knapsack {
    pub(super) unbounded_promise: f64,
    /// With more, that promise falls.
    pub(super) few_types: f64,
    /// The shares of a turn for finding the Lagrangian multipliers, and for the two last tables.
    pub(super) multipliers_share: f64,
    pub(super) tables_share: f64,
    /// Of the subgradient method.
    pub(super) rounds: u64,
    /// How much of the last direction a round keeps, and how one that does not help shortens the next.
    pub(super) momentum: f64,
    pub(super) damping: f64,
}

pub(super) const KNAPSACK: Knapsack = Knapsack {
    unbounded_promise: 3.0,
    few_types: 6.0,
    multipliers_share: 0.35,
    tables_share: 0.4,
    rounds: 24,
    momentum: 0.6,
    damping: 0.85,
};

pub(super) struct Rectilinear {
    /// The steps that a greedy packing may take even when the budget is spent.
    pub(super) grace: u64,
    /// That of bounding boxes, and the area that they may add, as a share, before it is halved.
    pub(super) boxes_promise: f64,
    pub(super) bearable_excess: f64,
}

pub(super) const RECTILINEAR: Rectilinear =
    Rectilinear { grace: 200_000_000, boxes_promise: 6.0, bearable_excess: 0.01 };

pub(super) struct OpenStock {
    /// How many a lane makes in a turn, where it is to be brief and where it is to be deep.
    pub(super) revisions: [u64; 2],
    /// What a revision is charged beyond its parts.
    pub(super) revision_steps: u64,
    /// The chances that it tightens a load, transfers items, and resizes containers. The rest start some loads afresh.
    pub(super) moves: [f64; 3],
    /// How far chance may sway the choice among bins, as a share of their price.
    pub(super) whim: f64,
}

pub(super) const OPEN_STOCK: OpenStock =
    OpenStock { revisions: [40, 4], revision_steps: 20_000, moves: [0.2, 0.25, 0.4], whim: 0.3 };
