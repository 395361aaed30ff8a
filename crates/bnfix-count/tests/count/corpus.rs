use bnfix_count::{Options, count};
use bnfix_testkit::corpus::real_models;
use num_bigint::BigUint;

#[test]
#[ignore = "needs the corpus"]
fn published_models_have_their_known_counts() {
    let mut checked = 0;
    for model in real_models() {
        let Some(expected) = model.get::<BigUint>("count") else { continue };
        let network = bnfix_formats::read_path(&model.path, None).unwrap().network;
        assert_eq!(count(&network, &Options::default()).unwrap().count, expected, "{}", model.name);
        checked += 1;
    }
    assert_eq!(checked, 239);
}
