//! Grouping weighted points so that they are as near as they can be to the centroids of their groups.
//!
//! The cost is the weighted sum of the squared distances. Each frame starts from the groups of the last, and makes only
//! the changes that save clearly more than they cost, so objects do not hop to and fro.

use super::features::Features;

/// A change is made if it costs less than this share of what it saves.
const HYSTERESIS: f64 = 0.8;
/// A saving below this is rounding. It is that of two objects a tenth of a degree apart, as a share of their weight.
const NEGLIGIBLE: f64 = 1e-6;

/// An object, for one frame.
pub(super) struct Member {
    pub features: Features,
    pub weight: f64,
    /// None if it has only just begun.
    pub slot: Option<usize>,
}

#[derive(Clone, Copy)]
struct Cluster {
    weight: f64,
    centre: Features,
    members: usize,
}

impl Cluster {
    const EMPTY: Self =
        Self { weight: 0.0, centre: Features::from_array_storage(nalgebra::ArrayStorage([[0.0; 8]])), members: 0 };

    fn of<'a>(members: impl Iterator<Item = &'a Member>) -> Self {
        members.fold(Self::EMPTY, |sum, member| {
            let weight = sum.weight + member.weight;
            let centre = sum.centre + (member.features - sum.centre) * (member.weight / weight);
            Self { weight, centre, members: sum.members + 1 }
        })
    }

    /// By how much the cost grows if the two become one (Ward).
    fn cost_of_joining(&self, other: &Self) -> f64 {
        if self.members == 0 || other.members == 0 {
            return 0.0;
        }
        (self.centre - other.centre).norm_squared() * self.weight * other.weight / (self.weight + other.weight)
    }
}

/// The best way to divide one cluster.
struct Split {
    saving: f64,
    /// The indices of the members that leave.
    leavers: Vec<usize>,
}

pub(super) struct Grouping<'a> {
    members: &'a mut [Member],
    clusters: Vec<Cluster>,
    /// For each slot, whether its members have left it for another, so that it could be used elsewhere.
    pub was_vacated: Vec<bool>,
}

impl<'a> Grouping<'a> {
    /// Gives each of the `members` one of so many `slots`.
    pub fn of(members: &'a mut [Member], slots: usize) -> Self {
        let mut grouping = Self { members, clusters: vec![Cluster::EMPTY; slots], was_vacated: vec![false; slots] };
        (0..slots).for_each(|slot| grouping.update(slot));
        let mut new: Vec<usize> =
            (0..grouping.members.len()).filter(|&it| grouping.members[it].slot.is_none()).collect();
        new.sort_by(|&a, &b| grouping.members[b].weight.total_cmp(&grouping.members[a].weight));
        for index in new {
            let (slot, _) = grouping.cheapest_for(index);
            grouping.assign(index, slot);
        }
        // Each round lowers the cost. The limit only bounds the time.
        for _ in 0..2 * slots {
            if !(grouping.move_members() | grouping.split_one()) {
                break;
            }
        }
        grouping
    }

    fn in_slot(&self, slot: usize) -> impl Iterator<Item = (usize, &Member)> + Clone {
        self.members.iter().enumerate().filter(move |(_, member)| member.slot == Some(slot))
    }

    fn update(&mut self, slot: usize) {
        self.clusters[slot] = Cluster::of(self.in_slot(slot).map(|(_, member)| member));
    }

    fn assign(&mut self, index: usize, slot: usize) {
        let earlier = self.members[index].slot.replace(slot);
        earlier.into_iter().chain([slot]).for_each(|slot| self.update(slot));
    }

    /// The slot, other than its own, that a member would add least to, and that cost. An empty one comes first.
    fn cheapest_for(&self, index: usize) -> (usize, f64) {
        let member = &self.members[index];
        let alone = Cluster::of([member].into_iter());
        let others = self.clusters.iter().enumerate().filter(|(slot, _)| member.slot != Some(*slot));
        let costs = others
            .map(|(slot, cluster)| (slot, if cluster.members == 0 { -0.0 } else { cluster.cost_of_joining(&alone) }));
        costs.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((0, f64::INFINITY))
    }

    /// Moves each member that would cost less in another cluster (Hartigan). Returns true if any has moved.
    fn move_members(&mut self) -> bool {
        let mut has_moved = false;
        for index in 0..self.members.len() {
            let member = &self.members[index];
            let Some(own) = member.slot.filter(|&slot| self.clusters[slot].members > 1) else { continue };
            let rest = Cluster::of(self.in_slot(own).filter(|(other, _)| *other != index).map(|(_, other)| other));
            let saving = rest.cost_of_joining(&Cluster::of([member].into_iter()));
            let (slot, cost) = self.cheapest_for(index);
            // An empty slot is for the split that saves the most.
            if self.clusters[slot].members > 0
                && cost + NEGLIGIBLE * member.weight.min(rest.weight) < HYSTERESIS * saving
            {
                self.assign(index, slot);
                has_moved = true;
            }
        }
        has_moved
    }

    /// Divides the cluster that gains most by it, if there is a slot or if two others can be joined for less.
    fn split_one(&mut self) -> bool {
        let slots = 0..self.clusters.len();
        let splits = slots.clone().filter_map(|slot| Some((slot, self.best_split(slot)?)));
        let Some((divided, split)) = splits.max_by(|a, b| a.1.saving.total_cmp(&b.1.saving)) else { return false };
        let empty = slots.clone().find(|&slot| self.clusters[slot].members == 0);
        let Some(free) = empty.or_else(|| self.join_two(divided, HYSTERESIS * split.saving)) else { return false };
        split.leavers.into_iter().for_each(|index| self.assign(index, free));
        true
    }

    /// Joins the two nearest clusters, apart from `except`, if that costs less than `most`. Returns the slot that it frees.
    fn join_two(&mut self, except: usize, most: f64) -> Option<usize> {
        let slots = || (0..self.clusters.len()).filter(move |&slot| slot != except);
        let pairs = slots().flat_map(|a| slots().take_while(move |&b| b < a).map(move |b| (a, b)));
        let costs = pairs.map(|(a, b)| (a, b, self.clusters[a].cost_of_joining(&self.clusters[b])));
        let (a, b, _) = costs.min_by(|a, b| a.2.total_cmp(&b.2)).filter(|(.., cost)| *cost < most)?;
        let (kept, freed) = if self.clusters[a].weight >= self.clusters[b].weight { (a, b) } else { (b, a) };
        let leavers: Vec<usize> = self.in_slot(freed).map(|(index, _)| index).collect();
        leavers.into_iter().for_each(|index| self.assign(index, kept));
        self.was_vacated[freed] = true;
        Some(freed)
    }

    /// Tries cutting a cluster across the line from its centre to its most costly member, at each member in turn.
    fn best_split(&self, slot: usize) -> Option<Split> {
        let whole = self.clusters[slot];
        let cost = |member: &Member| member.weight * (member.features - whole.centre).norm_squared();
        let (_, furthest) =
            self.in_slot(slot).max_by(|a, b| cost(a.1).total_cmp(&cost(b.1))).filter(|_| whole.members > 1)?;
        let line = furthest.features - whole.centre;
        let mut along: Vec<(f64, usize)> =
            self.in_slot(slot).map(|(index, it)| ((it.features - whole.centre).dot(&line), index)).collect();
        along.sort_by(|a, b| a.0.total_cmp(&b.0));
        let cluster = |part: &[(f64, usize)]| Cluster::of(part.iter().map(|&(_, index)| &self.members[index]));
        let cut = |at: usize| {
            let (near, far) = along.split_at(at);
            let [first, second] = [near, far].map(cluster);
            // The louder part keeps the slot.
            let (leavers, weight) =
                if first.weight < second.weight { (near, first.weight) } else { (far, second.weight) };
            (first.cost_of_joining(&second) - NEGLIGIBLE * weight, leavers)
        };
        let (saving, leavers) = (1..along.len()).map(cut).max_by(|a, b| a.0.total_cmp(&b.0))?;
        (saving > 0.0).then(|| Split { saving, leavers: leavers.iter().map(|&(_, index)| index).collect() })
    }
}
