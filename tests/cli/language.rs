//! Messages in Chinese.

use crate::support::Repo;

const FILE: &str = "书名,著者,年代,经手人\n甲,,清康熙九十年,王\n,乙,,\n甲,,清康熙九十年,李\n";

#[test]
fn an_import_in_chinese_has_no_english_sentence() {
    let repo = Repo::new();
    repo.write("in", FILE);
    for command in [
        "--lang zh import in --dry-run",
        "import in --lang zh",
        "--lang zh status",
        "--lang zh log",
        "--lang zh hide 甲",
        "--lang zh import missing",
    ] {
        let output = repo.run(command);
        let text = format!("{}{}", output.stdout, output.stderr);
        let words: Vec<_> = text.split(' ').collect();
        let is_word = |word: &&str| word.len() > 1 && word.chars().all(|c| c.is_ascii_lowercase());
        assert!(
            !text.is_ascii() && !words.windows(2).any(|pair| pair.iter().all(is_word)),
            "{command}:\n{text}"
        );
    }
}

#[test]
fn json_and_output_that_is_no_terminal_stay_english() {
    let repo = Repo::new();
    repo.write("in", FILE);
    assert_eq!(
        repo.run("--lang zh import in --dry-run --json").stdout,
        repo.run("import in --dry-run --json").stdout
    );
    let status = |variable, value| {
        String::from_utf8(repo.command("status").env(variable, value).output().unwrap().stdout)
            .unwrap()
    };
    assert!(status("LC_ALL", "zh_CN.UTF-8").contains("Records:"));
    assert!(status("TCM_OAI_LANG", "zh").contains("记录"));
}
