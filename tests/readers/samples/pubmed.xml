<?xml version="1.0" encoding="UTF-8"?>
<PubmedArticleSet>
<PubmedArticle><MedlineCitation><PMID>1</PMID><Article>
<Journal><JournalIssue><PubDate><MedlineDate>2019 Mar-Apr</MedlineDate></PubDate></JournalIssue><Title>Journal of Shores</Title></Journal>
<ArticleTitle>Tides of the inner sea</ArticleTitle>
<AuthorList CompleteYN="Y">
<Author><LastName>Quillon</LastName><ForeName>Zoé</ForeName><Identifier Source="ORCID">0000-0002-1825-0097</Identifier>
<AffiliationInfo><Affiliation>Université de Norvale zoe.quillon@example.org</Affiliation></AffiliationInfo></Author>
<Author><LastName>Marrow</LastName><ForeName>Ben</ForeName>
<AffiliationInfo><Affiliation>Harbour Institute zoe.quillon@example.org</Affiliation></AffiliationInfo></Author>
<Author><CollectiveName>Shorewatch</CollectiveName></Author>
</AuthorList></Article></MedlineCitation>
<PubmedData><ArticleIdList><ArticleId IdType="doi">10.5555/tides</ArticleId></ArticleIdList></PubmedData></PubmedArticle>
<PubmedBookArticle><BookDocument><PMID>2</PMID>
<Book><BookTitle>Coasts</BookTitle><PubDate><Year>2021</Year></PubDate>
<AuthorList Type="editors"><Author><LastName>Fenn</LastName><ForeName>Ida</ForeName></Author></AuthorList></Book>
<ArticleTitle>Salt, wind &amp; stone</ArticleTitle>
<AuthorList Type="authors"><Author><LastName>Marrow</LastName><ForeName>Ben</ForeName></Author></AuthorList>
</BookDocument></PubmedBookArticle>
</PubmedArticleSet>
