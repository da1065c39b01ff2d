<!-- The properties of the filters that search a field over a surface or a volume. -->
<IntVectorProperty name="Domain" command="SetDomain" number_of_elements="1" default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Automatic"/>
    <Entry value="1" text="Surface"/>
    <Entry value="2" text="Volume"/>
  </EnumerationDomain>
  <Documentation>Automatic looks at the cells or, for bare points, at whether the samples lie on a
  sheet. The field data says what it found.</Documentation>
</IntVectorProperty>

<IntVectorProperty name="Resolution" command="SetResolution" number_of_elements="1"
                   default_values="0"
                   panel_widget="meshless_automatic">
  <Documentation>Cells along the longest side. 0 follows the samples. A surface mesh keeps its own
  cells.</Documentation>
</IntVectorProperty>

<IntVectorProperty name="Component" command="SetComponent" number_of_elements="1"
                   default_values="0" panel_visibility="advanced">
  <Documentation>The component of an array that has several.</Documentation>
</IntVectorProperty>

<IntVectorProperty name="Extrapolate" command="SetExtrapolate" number_of_elements="1"
                   default_values="0">
  <BooleanDomain name="bool"/>
  <Documentation>Also searches where no samples are around, within the box of the
  samples.</Documentation>
</IntVectorProperty>
