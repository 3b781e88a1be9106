check-failure =
    { $heading }：{ $id }
      请求：{ $request }
      响应：{ $answer }
      规则：{ $rule }
      办法：{ $remedy }{"\u000A"}
check-untested = 以下各项没有可供测试的内容，未予测试：{ $untested }。
check-counts = 通过 { $passed }，未通过 { $failed } 项，未测试 { $untested } 项，共发出 { $requests }。
check-unfinished = 检查未能完成：{ $reason }。
answer-no-email = 没有 adminEmail
answer-domain = 域名“{ $domain }”，示例“{ $sample }”
answer-no-oai-dc = 没有 oai_dc
answer-no-schema = 内容不是 XML 模式
answer-no-formats = HTTP { $status }，没有 ListMetadataFormats
answer-not-compressed = 已请求 { $encoding }，但未采用
answer-not-listed = { $identifier }，而 ListIdentifiers 中没有它
answer-repeated = { $identifier } 重复出现
answer-cursor = { $count } 条记录之后为 cursor="{ $cursor }"
answer-other-records = 与第一次所得的记录不同
answer-no-token = 没有 resumptionToken 元素
answer-short-list = 应有 { $size } 条，列表在第 { $came } 条后即告结束
answer-old-token = 此前已给过的令牌
answer-header = “{ $identifier }”，时间戳为“{ $datestamp }”
answer-deleted = { $identifier } 标为已删除，而 deletedRecord 为 no
answer-token-without = 令牌中没有该属性
answer-no-set = 没有集合
answer-set = 集合“{ $spec }”
answer-not-in-set = { $identifier }，它不属于该集合
answer-members-missed = { $response }，而该集合确有记录
answer-only-deleted = 只有已删除的记录
answer-not-bare = 记录带有元数据，或未标为已删除
answer-list-without = 列表中没有 { $identifier }
answer-no-record = 没有记录
answer-record = { $identifier }，时间戳为 { $datestamp }
answer-record-of = 时间戳为 { $datestamp } 的记录
answer-page-size = { $count } 条记录
answer-deleted-with-metadata = 已删除，却带有元数据
answer-no-such-element = 没有该元素
answer-lacks = 没有 dc:{ $name }
answer-has-none = 没有此项
answer-has = 著录为“{ $text }”
answer-too-long = 的 { $tag } 过长
answer-no-error = 对 { $name } 的正常响应，没有报错
answer-error = 错误 { $codes }
check-requests-spent = 已发完允许的 { $count } 次请求
check-busy = 对方繁忙，要求等待 { $wait } 秒
answer-none = 无响应：{ $error }
check-too-many-elements = 某个响应的元素过多，无法检查
answer-no-declaration = 没有 XML 声明
answer-not-utf8 = 第 { $position } 字节不是 UTF-8
answer-root = 根元素为 <{ $tag }>，命名空间为“{ $namespace }”
answer-elements = 元素依次为 { $names }
answer-response-date = responseDate 为“{ $text }”，而当时是 { $now }
check-failed = 未通过
check-advice = 建议
check-ready = { $url } 已可提交注册。
check-not-ready = { $url } 尚不能提交注册。
answer-about = { $identifier } { $what }
