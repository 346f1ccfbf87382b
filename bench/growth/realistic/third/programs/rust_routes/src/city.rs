use petgraph::algo::astar;
use petgraph::graph::{NodeIndex, UnGraph};

pub const SIDE: usize = 70;

pub struct City(UnGraph<String, u32>);

impl City {
    pub fn survey() -> Self {
        let mut map = UnGraph::default();
        for i in 0..SIDE * SIDE {
            let here = map.add_node(format!("{} Avenue at {} Street", i % SIDE, i / SIDE));
            if i % SIDE > 0 {
                map.add_edge(NodeIndex::new(i - 1), here, 10 + i as u32 % 3);
            }
            if i >= SIDE {
                map.add_edge(NodeIndex::new(i - SIDE), here, 10 + i as u32 % 4);
            }
        }
        City(map)
    }

    pub fn directions(&self, from: usize, to: usize) -> Vec<String> {
        let crow = |n: NodeIndex| (n.index() % SIDE).abs_diff(to % SIDE) + (n.index() / SIDE).abs_diff(to / SIDE);
        let goal = NodeIndex::new(to);
        let found = astar(&self.0, NodeIndex::new(from), |n| n == goal, |e| *e.weight(), |n| 14 * crow(n) as u32);
        found.unwrap().1.iter().map(|&n| self.0[n].clone()).collect()
    }
}
