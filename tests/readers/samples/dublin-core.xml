<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/" xmlns:dc="http://purl.org/dc/elements/1.1/"
 xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/"><ListRecords>
<record><header><identifier>oai:example.org:1</identifier></header><metadata><oai_dc:dc>
<dc:title>Tides of the inner sea</dc:title><dc:creator>Quillon, Zoé</dc:creator><dc:creator>Marrow, Ben</dc:creator>
<dc:contributor>Fenn, Ida</dc:contributor><dc:date>2024-01-01T10:00:00Z</dc:date><dc:date>2019</dc:date>
<dc:identifier>https://example.org/1</dc:identifier><dc:identifier>10.5555/tides</dc:identifier>
<dc:source>Journal of Shores; Vol. 3 (2019); 1-9</dc:source></oai_dc:dc></metadata></record>
<record><header status="deleted"><identifier>oai:example.org:3</identifier></header></record>
<record><header><identifier>oai:example.org:2</identifier></header><metadata><oai_dc:dc>
<dc:title>Salt, wind &amp; stone</dc:title><dc:creator>Marrow, Ben</dc:creator><dc:date>2021</dc:date>
</oai_dc:dc></metadata></record>
</ListRecords></OAI-PMH>
