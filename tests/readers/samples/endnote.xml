<?xml version="1.0" encoding="UTF-8"?>
<xml><records>
<record><rec-number>1</rec-number><ref-type name="Journal Article">17</ref-type>
<contributors><authors><author><style face="normal">Quillon, Zoé</style></author><author>Marrow, Ben</author>
<author>Northern Tide Watchers,</author></authors><secondary-authors><author>Fenn, Ida</author></secondary-authors></contributors>
<titles><title><style face="normal">Tides of the </style><style face="italic">inner</style> sea</title>
<secondary-title>Journal of Shores</secondary-title></titles>
<dates><year>2019</year></dates><electronic-resource-num>10.5555/tides</electronic-resource-num></record>
<record><rec-number>2</rec-number><ref-type name="Book">6</ref-type>
<contributors><authors><author>Marrow, Ben</author></authors></contributors>
<titles><title>Salt, wind &amp; stone</title></titles><dates><year>2021</year></dates></record>
</records></xml>
