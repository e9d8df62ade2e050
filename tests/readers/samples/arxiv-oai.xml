<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords>
<record><metadata><arXiv xmlns="http://arxiv.org/OAI/arXiv/"><id>1901.00001</id><created>2019-01-01</created>
<authors><author><keyname>Quillon</keyname><forenames>Zoé</forenames><affiliation>Université de Norvale</affiliation></author>
<author><keyname>Marrow</keyname><forenames>Ben</forenames><affiliation>Harbour Institute</affiliation></author></authors>
<title>Tides of the inner sea</title><journal-ref>Journal of Shores</journal-ref><doi>10.5555/tides</doi></arXiv></metadata></record>
<record><metadata><arXiv xmlns="http://arxiv.org/OAI/arXiv/"><id>2101.00002</id><created>2021-01-02</created>
<authors><author><keyname>Marrow</keyname><forenames>Ben</forenames></author></authors>
<title>Salt, wind &amp; stone</title></arXiv></metadata></record>
</ListRecords></OAI-PMH>
