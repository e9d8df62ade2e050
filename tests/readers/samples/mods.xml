<modsCollection xmlns="http://www.loc.gov/mods/v3">
<mods ID="tides"><titleInfo type="abbreviated"><title>Tides</title></titleInfo><titleInfo><title>Tides of the inner sea</title></titleInfo>
<name type="personal"><namePart type="given">Zoé</namePart><namePart type="family">Quillon</namePart>
<nameIdentifier type="orcid">0000-0002-1825-0097</nameIdentifier><affiliation>Université de Norvale</affiliation>
<role><roleTerm type="code">aut</roleTerm></role></name>
<name><namePart>Marrow, Ben</namePart><namePart type="date">1970-</namePart><affiliation>Harbour Institute</affiliation></name>
<name type="personal"><namePart>Fenn, Ida</namePart><role><roleTerm type="text">editor</roleTerm></role></name>
<identifier type="doi">10.5555/tides</identifier>
<relatedItem type="host"><titleInfo><title>Journal of Shores</title></titleInfo>
<name type="personal"><namePart>Roe, Ivo</namePart></name><part><date>2019</date></part></relatedItem></mods>
<mods ID="salt"><titleInfo><title>Salt, wind &amp; stone</title></titleInfo>
<name type="personal"><namePart>Marrow, Ben</namePart></name><originInfo><dateIssued>2021</dateIssued></originInfo></mods>
</modsCollection>
