<collection xmlns="http://www.loc.gov/MARC21/slim">
<record><leader>00000naa a2200000 c 4500</leader><controlfield tag="001">m1</controlfield>
<controlfield tag="008">240101s2019    xx            000 0 eng d</controlfield>
<datafield tag="024" ind1="7" ind2=" "><subfield code="a">10.5555/tides</subfield><subfield code="2">doi</subfield></datafield>
<datafield tag="100" ind1="1" ind2=" "><subfield code="a">Quillon, Zoé,</subfield><subfield code="d">1970-</subfield>
<subfield code="e">author.</subfield><subfield code="u">Université de Norvale</subfield>
<subfield code="0">(orcid)0000-0002-1825-0097</subfield></datafield>
<datafield tag="245" ind1="1" ind2="0"><subfield code="a">Tides of the inner sea /</subfield><subfield code="c">Z. Quillon</subfield></datafield>
<datafield tag="700" ind1="1" ind2=" "><subfield code="a">Marrow, Ben.</subfield><subfield code="u">Harbour Institute</subfield></datafield>
<datafield tag="700" ind1="1" ind2=" "><subfield code="a">Fenn, Ida</subfield><subfield code="4">edt</subfield></datafield>
<datafield tag="700" ind1="1" ind2="2"><subfield code="a">Roe, Ivo.</subfield><subfield code="t">Waves</subfield></datafield>
<datafield tag="773" ind1="0" ind2=" "><subfield code="t">Journal of Shores</subfield></datafield></record>
<record><leader>00000nam a2200000 c 4500</leader><controlfield tag="001">m2</controlfield>
<datafield tag="100" ind1="1" ind2=" "><subfield code="a">Marrow, Ben</subfield><subfield code="4">aut</subfield></datafield>
<datafield tag="245" ind1="1" ind2="0"><subfield code="a">Salt, wind &amp; stone.</subfield></datafield>
<datafield tag="264" ind1=" " ind2="1"><subfield code="c">[2021]</subfield></datafield></record>
</collection>
