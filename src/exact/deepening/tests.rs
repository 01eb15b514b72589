use proptest::prelude::*;
use rand::{Rng, SeedableRng};

use super::simd::{Bytes, Counter, Counting, Planes};
use super::*;
use crate::exact::branch_cut::{self, Settings};
use crate::problem::{Dominating, Independent, KDominating};
use crate::search::{Incumbent, Random, in_one_turn};
use crate::testing::{Case, Kind, cases, cover_optimum, covers, drive, finish, seeded};

#[derive(Clone, Copy)]
struct Sample<'a>(Planes<'a>, u8);

impl Counting for Sample<'_> {
    type Output = (Vec<Bytes>, u64);

    fn run<C: Counter>(self) -> Self::Output {
        let mut gains = vec![Bytes::ZERO; self.0.stride];
        C::add_counts(&mut gains, self.0);
        let high = C::at_least(&gains[0], self.1);
        (gains, high)
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn agrees_with_brute_force(mut case in cases(Kind::ALL, 10).prop_filter("fixings", Case::is_consistent), allowance in 0..20_000u64) {
        case.formulation.costs.iter_mut().for_each(|cost| *cost += 1);
        let (engine, incumbent, optimum) = (on_graph(&case.shared(), &Symmetries::default()), case.incumbent(), case.optimum());
        drive(engine.clone(), &incumbent, 0, allowance);
        prop_assert!(incumbent.bound() <= optimum);
        if engine.is_some() {
            finish(engine, &incumbent);
            prop_assert_eq!((incumbent.cost(), incumbent.bound()), (optimum, optimum));
        }
    }

    #[test]
    fn takes_amounts_and_costs_of_any_range(mut cover in covers(11), shift in 0..45u32) {
        cover.costs.iter_mut().enumerate().for_each(|(column, cost)| *cost += 1 + ((column as u64 % 3) << shift));
        for simd in Simd::available() {
            let (incumbent, symmetries) = (Incumbent::new(|set| cover.evaluate(set)), &Symmetries::default());
            let free = (0..cover.column_count()).collect();
            let task = Task { cover: &cover, free, conflicts: None, fixed: Default::default(), symmetries, simd };
            in_one_turn(&incumbent, &Default::default(), Work::MAX, async |yielder| task.run(yielder).await);
            prop_assert_eq!(incumbent.cost(), cover_optimum(&cover));
        }
    }

    #[test]
    fn every_counter_gives_the_same(stride in 1..12usize, count in 0..300usize, threshold: u8, seed: u64) {
        let mut random = Random::seed_from_u64(seed);
        let blocks: Vec<Bytes> = (0..stride * count).map(|_| Bytes(random.random::<[u8; 64]>().map(|byte| byte % 16))).collect();
        let masks: Vec<u8> = (0..count).map(|_| random.random_range(0..16)).collect();
        let sample = Sample(Planes { blocks: &blocks, stride, masks: &masks }, threshold);
        let results: Vec<_> = Simd::available().into_iter().map(|simd| simd::run(sample, simd)).collect();
        prop_assert!(results.iter().all(|result| *result == results[0]));
    }
}

#[test]
fn agrees_with_the_lp_on_several_words() {
    let none = &Symmetries::default();
    for (count, density, spread) in
        [(66, 0.3, 1), (70, 0.35, 9), (130, 0.75, 1), (140, 0.6, 40), (330, 0.93, 5)]
    {
        let graph = &crate::graph::generate::random(count, density, 1).unwrap();
        let twice = Case::of(KDominating::new(2).unwrap(), graph);
        for mut case in [Case::of(Dominating::new(), graph), Case::of(Independent::new(), graph), twice] {
            case.formulation.costs.iter_mut().zip(0..).for_each(|(cost, v)| *cost = 3 + v * 7 % spread);
            let [own, other] = [
                on_graph(&case.shared(), none),
                branch_cut::on_graph(&case.shared(), Vec::new(), Settings::strong_nodes(), none),
            ]
            .map(|engine| {
                let incumbent = case.incumbent();
                finish(engine, &incumbent);
                (incumbent.cost(), incumbent.bound())
            });
            assert_eq!(own, other, "{count}");
        }
    }
}
