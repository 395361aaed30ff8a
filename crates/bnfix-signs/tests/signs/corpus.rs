//! Published models against their reference numbers of arcs.

use bnfix_network::Sign;

#[test]
#[ignore = "needs the corpus"]
fn arc_counts_match_the_references() {
    let mut compared = 0;
    for row in bnfix_testkit::corpus::real_models() {
        let network = bnfix_formats::read_path(&row.path, None).unwrap().network;
        let signs = bnfix_signs::signed_graph(&network);
        assert_eq!(signs.approximate, [], "{}", row.name);
        let count = |sign| signs.graph.arcs().iter().filter(|arc| arc.sign == sign).count();
        if let Some(expected) = row.get("positive_arcs").zip(row.get("negative_arcs")) {
            assert_eq!((count(Sign::Positive), count(Sign::Negative)), expected, "{}", row.name);
            compared += 1;
        }
    }
    println!("compared {compared} models");
    assert!(compared >= 230);
}
