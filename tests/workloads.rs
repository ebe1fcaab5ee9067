//! The recorded span counts of `overlap.jsonl`, on the haystacks of rebar.
//!
//! `GLUSHKOV_SHARED` names the folder of that file, and `GLUSHKOV_REBAR` a prepared rebar folder.

use std::path::PathBuf;
use std::{env, fs};

use glushkov::bytes::Regex;

fn folder(variable: &str) -> PathBuf {
    env::var_os(variable).unwrap_or_else(|| panic!("{variable} is not set")).into()
}

#[test]
#[ignore = "needs the folders GLUSHKOV_SHARED and GLUSHKOV_REBAR"]
fn listing_counting_and_streaming_give_the_recorded_counts() {
    let haystacks = folder("GLUSHKOV_REBAR").join("benchmarks/haystacks");
    let workloads = fs::read_to_string(folder("GLUSHKOV_SHARED").join("overlap.jsonl")).unwrap();
    assert_eq!(workloads.lines().count(), 12);
    for line in workloads.lines() {
        let workload: serde_json::Value = serde_json::from_str(line).unwrap();
        let field = |key: &str| workload[key].as_str().unwrap();
        let (name, recorded) = (field("name"), workload["spans"].as_u64().unwrap());
        let re = Regex::new(field("pattern")).unwrap();
        let text = fs::read(haystacks.join(field("haystack"))).unwrap();

        let listed: Vec<_> =
            re.find_overlapping_iter(&text).map(|m| m.start() as u64..m.end() as u64).collect();
        assert_eq!(listed.len() as u64, recorded, "{name}, listed");
        assert_eq!(re.count_overlapping(&text), recorded.into(), "{name}, counted");

        let (mut stream, mut streamed) = (re.stream().unwrap(), Vec::new());
        for chunk in text.chunks(10_007) {
            streamed.extend(stream.feed(chunk).map(|span| span.range()));
        }
        streamed.extend(stream.finish().map(|span| span.range()));
        assert!(streamed == listed, "{name}, streamed");
    }
}
