<!-- ExactJson records the model field by field. ExactTypes keeps the types that this pattern cannot name. -->
<linker>
  <assembly fullname="Hems.Model">
    <type fullname="Hems.Model.*" preserve="fields" />
  </assembly>
  <!-- The reader of workbooks makes this by reflection. -->
  <assembly fullname="ExcelDataReader">
    <type fullname="ExcelDataReader.Log.Logger.NullLogFactory" preserve="all" />
  </assembly>
</linker>
