<responseWrapper><hitCount>2</hitCount><resultList>
<result><id>1</id><source>MED</source><doi>10.5555/tides</doi><title>Tides of the inner sea</title><pubYear>2019</pubYear>
<journalTitle>Journal of Shores</journalTitle><authorList>
<author><firstName>Zoé</firstName><lastName>Quillon</lastName><authorId type="ORCID">0000-0002-1825-0097</authorId></author>
<author><firstName>Ben</firstName><lastName>Marrow</lastName></author></authorList></result>
<result><id>2</id><source>MED</source><title>Salt, wind &amp; stone</title><pubYear>2021</pubYear>
<authorList><author><firstName>Ben</firstName><lastName>Marrow</lastName></author></authorList></result>
</resultList></responseWrapper>
