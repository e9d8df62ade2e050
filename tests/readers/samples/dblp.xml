<?xml version="1.0" encoding="ISO-8859-1"?>
<!DOCTYPE dblp SYSTEM "dblp.dtd">
<dblp>
<article key="journals/shores/Q19">
<author orcid="0000-0002-1825-0097">Zo&eacute; Quillon</author>
<author>Ben Marrow 0002</author>
<title>Tides of the <i>inner</i> sea</title>
<journal>Journal of Shores</journal>
<year>2019</year>
<ee>https://doi.org/10.5555/tides</ee>
</article>
<www key="homepages/1"><author>Ida Fenn</author><title>Home Page</title></www>
<book key="books/M21"><author>Ben Marrow 0002</author><title>Salt, wind &amp; stone</title><year>2021</year></book>
</dblp>
