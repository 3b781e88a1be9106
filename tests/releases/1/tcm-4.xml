<?xml version="1.0" encoding="UTF-8"?>
<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://www.openarchives.org/OAI/2.0/ http://www.openarchives.org/OAI/2.0/OAI-PMH.xsd">
<responseDate>2026-12-21T02:49:34Z</responseDate>
<request verb="ListRecords" resumptionToken="MSAxMiAxNCB0Y20gICAxNjtUp6M">https://x.org/oai</request>
<ListRecords>
<record><header status="deleted"><identifier>oai:x.org:9</identifier><datestamp>2026-12-21T02:49:33Z</datestamp></header></record>
<record><header status="deleted"><identifier>oai:x.org:2</identifier><datestamp>2026-12-21T02:49:34Z</datestamp></header></record>
<resumptionToken completeListSize="14" cursor="12"></resumptionToken></ListRecords>
</OAI-PMH>
