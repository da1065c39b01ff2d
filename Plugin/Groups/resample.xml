<!-- The properties of both resampling filters. samples_input is the name of their first input. -->
<StringVectorProperty name="Arrays" command="AddArray" clean_command="ClearArrays"
                      repeat_command="1" number_of_elements_per_command="1"
                      panel_visibility="advanced">
  <ArrayListDomain name="array_list" input_domain_name="any_array">
    <RequiredProperties>
      <Property name="@samples_input@" function="Input"/>
    </RequiredProperties>
  </ArrayListDomain>
  <Documentation>The arrays to resample. With none ticked, all are.</Documentation>
  <Hints>
    <NoDefault/>
  </Hints>
</StringVectorProperty>

@derivatives_properties@
<IntVectorProperty name="ComputeUncertainty" command="SetComputeUncertainty" number_of_elements="1"
                   default_values="0">
  <BooleanDomain name="bool"/>
  <Documentation>Adds NAME_Uncertainty: the standard deviation of the error in predicting a new
  measurement at each point. About 95% of them lie within 1.96 times it. It needs an RBF
  method.</Documentation>
</IntVectorProperty>

<IntVectorProperty name="ComputeStandardError" command="SetComputeStandardError"
                   number_of_elements="1" default_values="1">
  <BooleanDomain name="bool"/>
  <Documentation>Adds the spline's standard error, as NAME_StandardError.</Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Method"
                             values="6"/>
  </Hints>
</IntVectorProperty>

<IntVectorProperty name="ComputeStability" command="SetComputeStability" number_of_elements="1"
                   default_values="0" panel_visibility="advanced">
  <BooleanDomain name="bool"/>
  <Documentation>Adds NAME_Stability: by how much the value can change if each sample changes by up
  to 1. It needs one of the two local methods.</Documentation>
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
  <Property name="ComputeUncertainty"/>
  <Property name="ComputeStandardError"/>
  <Property name="ComputeStability"/>
  <Property name="MarkBlankPointsAndCells"/>
</PropertyGroup>
