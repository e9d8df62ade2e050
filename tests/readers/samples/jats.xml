<pmc-articleset>
<article><front><journal-meta><journal-title-group><journal-title>Journal of Shores</journal-title></journal-title-group></journal-meta>
<article-meta><article-id pub-id-type="doi">10.5555/tides</article-id>
<title-group><article-title>Tides of the <italic>inner</italic> sea</article-title></title-group>
<contrib-group><contrib contrib-type="author"><contrib-id contrib-id-type="orcid">https://orcid.org/0000-0002-1825-0097</contrib-id>
<name><surname>Quillon</surname><given-names>Zoé</given-names></name><xref ref-type="aff" rid="a1">1</xref></contrib>
<contrib contrib-type="author"><name><surname>Marrow</surname><given-names>Ben</given-names></name><aff>Harbour Institute</aff></contrib>
<contrib contrib-type="author"><collab>Northern Tide Watchers</collab></contrib></contrib-group>
<contrib-group><contrib contrib-type="editor"><name><surname>Fenn</surname><given-names>Ida</given-names></name></contrib></contrib-group>
<aff id="a1"><label>1</label><institution-wrap><institution-id>x1</institution-id><institution>Université de Norvale</institution></institution-wrap></aff>
<author-notes><corresp><email xlink:type="simple">zoe.quillon@example.org</email></corresp></author-notes>
<pub-date pub-type="epub"><year>2019</year></pub-date></article-meta></front>
<sub-article><front><article-meta><title-group><article-title>Referee report</article-title></title-group></article-meta></front></sub-article>
</article>
<article><front><article-meta><title-group><article-title>Salt, wind &amp; stone</article-title></title-group>
<contrib-group><contrib><name><surname>Marrow</surname><given-names>Ben</given-names></name></contrib></contrib-group>
<pub-date><year>2021</year></pub-date></article-meta></front></article>
</pmc-articleset>
