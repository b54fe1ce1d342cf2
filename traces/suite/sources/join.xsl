<!-- For each item, lists those of its group with the prices of the items that they refer to. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:key name="item" match="item" use="@id"/>
  <xsl:template match="/site">
    <html>
      <xsl:for-each select="item[position() &lt; 100]">
        <xsl:variable name="group" select="@group"/>
        <xsl:for-each select="../item[@group = $group]">
          <xsl:sort select="name"/>
          <p><xsl:value-of select="name"/>: <xsl:value-of select="sum(key('item', see/@ref)/price)"/></p>
        </xsl:for-each>
      </xsl:for-each>
    </html>
  </xsl:template>
</xsl:stylesheet>
