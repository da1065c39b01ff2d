<!-- The properties of both resampling filters. samples_input is the name of their first input. -->
<StringVectorProperty name="Arrays" command="AddArray" clean_command="ClearArrays"
                      repeat_command="1" number_of_elements_per_command="1"
                      panel_visibility="advanced">
  <ArrayListDomain name="array_list" input_domain_name="any_array">
    <RequiredProperties>
      <Property name="@samples_input@" function="Input"/>
    </RequiredProperties>
  </ArrayListDomain>
  <Documentation>The arrays to resample. With none ticked, all numeric ones are.</Documentation>
  <Hints>
    <NoDefault/>
  </Hints>
</StringVectorProperty>

@derivatives_properties@
<IntVectorProperty name="ComputeStandardError" command="SetComputeStandardError"
                   number_of_elements="1" default_values="1">
  <BooleanDomain name="bool"/>
  <Documentation>Adds the spline's standard error, as NAME_StandardError.</Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Method"
                             values="6"/>
  </Hints>
</IntVectorProperty>

<IntVectorProperty name="MarkBlankPointsAndCells" command="SetMarkBlankPointsAndCells"
                   number_of_elements="1" default_values="0">
  <BooleanDomain name="bool"/>
  <Documentation>Hides the points with no samples around, which are those where vtkValidPointMask
  is 0.</Documentation>
</IntVectorProperty>

<PropertyGroup label="Output">
  <Property name="Arrays"/>
  <Property name="ComputeGradient"/>
  <Property name="ComputeHessian"/>
  <Property name="ComputeStandardError"/>
  <Property name="MarkBlankPointsAndCells"/>
</PropertyGroup>
