<!-- What the values and the coordinates of a field's samples mean. -->
<IntVectorProperty name="ValueBounds" command="SetValueBounds" number_of_elements="1"
                   default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Automatic"/>
    <Entry value="1" text="None"/>
    <Entry value="2" text="Sample Range"/>
    <Entry value="3" text="Manual"/>
  </EnumerationDomain>
  <Documentation>Keeps the field within bounds. It stays smooth, passes through the samples, and is
  unchanged away from the bounds. Automatic keeps it from going negative if no sample is, for
  Blended RBF with the Automatic kernel.</Documentation>
</IntVectorProperty>

<DoubleVectorProperty name="ManualBounds" command="SetManualBounds" number_of_elements="2"
                      default_values="0 1">
  <Documentation>The least and the greatest value.</Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="ValueBounds"
                             values="3"/>
  </Hints>
</DoubleVectorProperty>

<IntVectorProperty name="ValueScale" command="SetValueScale" number_of_elements="1"
                   default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Automatic"/>
    <Entry value="1" text="Linear"/>
    <Entry value="2" text="Logarithmic"/>
  </EnumerationDomain>
  <Documentation>Logarithmic fits the logarithm of positive values, and gives the values back.
  Automatic does so for an array over many decades if that predicts it clearly better, for Blended
  RBF with the Automatic kernel. The field data says which.</Documentation>
</IntVectorProperty>

<IntVectorProperty name="CoordinateSystem" command="SetCoordinateSystem" number_of_elements="1"
                   default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Automatic"/>
    <Entry value="1" text="Cartesian"/>
    <Entry value="2" text="Longitude Latitude"/>
  </EnumerationDomain>
  <Documentation>Longitude Latitude takes x and y as degrees on the globe, where there is no seam and
  no pole. Automatic does so if the input's field data marks it so.</Documentation>
</IntVectorProperty>

<IntVectorProperty name="HeightField" command="SetHeightField" number_of_elements="1"
                   default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Automatic"/>
    <Entry value="1" text="Off"/>
    <Entry value="2" text="On"/>
  </EnumerationDomain>
  <Documentation>Takes z as a value over x and y, named Elevation. Automatic does so for LiDAR, whose
  ground it takes if that is classified, and for other terrain that has no values besides its
  height. On takes all points.</Documentation>
</IntVectorProperty>

<StringVectorProperty name="CategoryArrays" command="AddCategoryArray"
                      clean_command="ClearCategoryArrays" repeat_command="1"
                      number_of_elements_per_command="1" panel_visibility="advanced">
  <ArrayListDomain name="array_list" input_domain_name="any_array">
    <RequiredProperties>
      <Property name="@samples_input@" function="Input"/>
    </RequiredProperties>
  </ArrayListDomain>
  <Documentation>Arrays of classes, such as rock codes. They give only values that occur, in their
  own type. When resampling, strings, ids and flags are categories anyway.</Documentation>
  <Hints>
    <NoDefault/>
  </Hints>
</StringVectorProperty>

<StringVectorProperty name="AngleArrays" command="AddAngleArray" clean_command="ClearAngleArrays"
                      repeat_command="1" number_of_elements_per_command="1"
                      panel_visibility="advanced">
  <ArrayListDomain name="array_list" input_domain_name="any_array">
    <RequiredProperties>
      <Property name="@samples_input@" function="Input"/>
    </RequiredProperties>
  </ArrayListDomain>
  <Documentation>Arrays of directions in degrees, for which 359 is next to 1.</Documentation>
  <Hints>
    <NoDefault/>
  </Hints>
</StringVectorProperty>

<PropertyGroup label="Values">
  <Property name="ValueBounds"/>
  <Property name="ManualBounds"/>
  <Property name="ValueScale"/>
  <Property name="CoordinateSystem"/>
  <Property name="HeightField"/>
  <Property name="CategoryArrays"/>
  <Property name="AngleArrays"/>
</PropertyGroup>
