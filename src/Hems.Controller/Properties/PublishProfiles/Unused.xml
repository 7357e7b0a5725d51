<!-- Parts of libraries that Hems never calls, but that the compiler cannot tell from used ones. A call would throw. -->
<linker>
  <!-- The register of all 120 quantities, which finds their conversions by reflection. Only ToString and Parse need it. -->
  <assembly fullname="UnitsNet">
    <type fullname="UnitsNet.UnitsNetSetup">
      <method signature="System.Void .cctor()" body="remove" />
    </type>
  </assembly>
</linker>
