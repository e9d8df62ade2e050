<resources xmlns="http://datacite.org/schema/kernel-4">
<resource><identifier identifierType="DOI">10.5555/tides</identifier><creators>
<creator><creatorName nameType="Personal">Quillon, Zoé</creatorName><givenName>Zoé</givenName><familyName>Quillon</familyName>
<nameIdentifier nameIdentifierScheme="ORCID">0000-0002-1825-0097</nameIdentifier><affiliation>Université de Norvale</affiliation></creator>
<creator><creatorName>Marrow, Ben</creatorName><nameIdentifier nameIdentifierScheme="ISNI">0000 0001 2345 6789</nameIdentifier>
<affiliation affiliationIdentifierScheme="ROR">Harbour Institute</affiliation></creator>
<creator><creatorName nameType="Organizational">Northern Tide Watchers</creatorName></creator></creators>
<titles><title titleType="TranslatedTitle">Marées</title><title>Tides of the inner sea</title></titles>
<publisher>Shore Press</publisher><publicationYear>2019</publicationYear>
<relatedItems><relatedItem relationType="IsPublishedIn"><titles><title>Journal of Shores</title></titles></relatedItem></relatedItems></resource>
<resource><creators><creator><creatorName>Marrow, Ben</creatorName></creator></creators>
<titles><title>Salt, wind &amp; stone</title></titles><publicationYear>2021</publicationYear></resource>
</resources>
