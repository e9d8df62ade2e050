<feed xmlns="http://www.w3.org/2005/Atom" xmlns:arxiv="http://arxiv.org/schemas/atom">
<title>ArXiv Query</title>
<entry><id>http://arxiv.org/abs/1901.00001v2</id><published>2019-01-01T10:00:00Z</published>
<title>Tides of the inner sea</title><arxiv:doi>10.5555/tides</arxiv:doi><arxiv:journal_ref>Journal of Shores</arxiv:journal_ref>
<author><name>Zoé Quillon</name><arxiv:affiliation>Université de Norvale</arxiv:affiliation></author>
<author><name>Ben Marrow</name><arxiv:affiliation>Harbour Institute</arxiv:affiliation></author></entry>
<entry><id>http://arxiv.org/abs/2101.00002v1</id><published>2021-01-02T10:00:00Z</published>
<title>Salt, wind &amp; stone</title><author><name>Ben Marrow</name></author></entry>
</feed>
