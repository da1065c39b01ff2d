<!-- What a scan's points are. -->
<IntVectorProperty name="Domain" command="SetDomain" number_of_elements="1" default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Automatic"/>
    <Entry value="1" text="Surface"/>
    <Entry value="2" text="Volume"/>
  </EnumerationDomain>
  <Documentation>Automatic tells whether the points lie on a surface, trace an outline in a plane, or
  fill a volume as the particles of a fluid do.</Documentation>
</IntVectorProperty>
