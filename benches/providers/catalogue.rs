//! A made-up catalogue: the same for the same size, with statements that need reading.

use std::{ops::Range, path::Path};

use anyhow::Result;
use fastrand::Rng;

const WORDS: &str = "本草 傷寒 金匱 溫病 脈 經絡 針灸 方 論 要略 集註 醫案 秘傳 心法 指南 大全 備急 千金 外科 婦人 小兒 痘疹 瘡瘍 眼科 \
    咽喉 養生 食療 臟腑 氣血 陰陽 五行 運氣 虛勞 痰飲 水腫 黃疸 瘧 痢 霍亂 中風 頭痛 咳嗽 喘 消渴 驚悸 癲狂 人參 黃耆 甘草 附子 \
    桂枝 麻黃 柴胡 當歸 地黃 半夏 茯苓 白朮 芍藥 大黃 石膏 辨 證 治 法 湯 丸 散 膏 丹 歌 訣 圖 說 錄 鈔 編 纂 考 補遺 發揮 全書 \
    是書 凡 分 卷 門 首 次 末 附 述 載 採 諸家 之 以 為 而 其 與 於 後世 多 宗 簡明 詳備 切於 實用 流傳 甚廣 原刻 久佚 此本 據 重刊";
const SURNAMES: &str = "王李張劉陳楊黃趙吳周徐孫馬朱胡郭何林羅高";
const GIVEN: &str = "文元士德之時明世大國光廷仲景子有宗思嘉維應汝邦克";
const ERAS: [(&str, &str, u32); 8] = [
    ("明", "嘉靖", 45),
    ("明", "萬曆", 48),
    ("明", "崇禎", 17),
    ("清", "康熙", 61),
    ("清", "乾隆", 60),
    ("清", "道光", 30),
    ("清", "同治", 13),
    ("清", "光緒", 34),
];
pub const SMALL_SET: usize = 200;

pub fn id(number: usize) -> String {
    // Scattered, as real ids are not in the order of the file.
    format!("{:08}", number * 7_919 % 10_000_019)
}

/// Writes the rows in `numbers` of a catalogue of `total`. Another `edition` gives other text.
pub fn write(path: &Path, numbers: Range<usize>, total: usize, edition: u64) -> Result<()> {
    write_sharing(path, numbers, total, edition, 0)
}

/// `sharing` of the rows, spread over the file, have one title.
pub fn write_sharing(
    path: &Path,
    numbers: Range<usize>,
    total: usize,
    edition: u64,
    sharing: usize,
) -> Result<()> {
    let words: Vec<_> = WORDS.split_whitespace().collect();
    let (surnames, given): (Vec<_>, Vec<_>) = (SURNAMES.chars().collect(), GIVEN.chars().collect());
    let mut out = csv::Writer::from_path(path)?;
    out.write_record([
        "id",
        "书名",
        "责任者",
        "年代",
        "版本",
        "册数",
        "四部分类",
        "学术流派",
        "内容提要",
        "馆藏单位",
        "索书号",
        "set",
    ])?;
    for number in numbers {
        let mut random = Rng::with_seed(number as u64 * 31 + edition);
        let (dynasty, era, years) = ERAS[random.usize(..ERAS.len())];
        let mut pick = random.fork();
        let mut text =
            |count: usize| (0..count).map(|_| words[pick.usize(..words.len())]).collect::<String>();
        let mut pick = random.fork();
        let mut name = || {
            [
                surnames[pick.usize(..surnames.len())],
                given[pick.usize(..given.len())],
                given[pick.usize(..given.len())],
            ]
            .iter()
            .collect::<String>()
        };
        let second = if random.usize(..3) == 0 {
            format!(" ({dynasty}){}校", name())
        } else {
            String::new()
        };
        let sentences =
            (0..random.usize(2..8)).map(|_| text(random.usize(4..10)) + "。").collect::<String>();
        let title = text(random.usize(2..6));
        let is_shared = total.checked_div(sharing).is_some_and(|step| number % step == 0);
        out.write_record([
            id(number),
            if is_shared { "杏苑春曉".into() } else { title },
            format!("({dynasty}){}撰{second}", name()),
            format!("{dynasty}{era}{}年", random.u32(2..=years)),
            ["刻本", "抄本", "石印本", "活字本"][random.usize(..4)].into(),
            format!("{}冊", random.u32(1..40)),
            format!("子部/醫家類/{}", words[random.usize(..20)]),
            ["", "", "傷寒派", "溫病學派", "易水學派"][random.usize(..5)].into(),
            sentences,
            format!("第{}圖書館", random.u32(1..30)),
            format!("{}/{}", random.u32(300..400), random.u32(1000..9999)),
            if number % (total / SMALL_SET).max(1) == 0 { "small" } else { "" }.into(),
        ])?;
    }
    Ok(out.flush()?)
}
