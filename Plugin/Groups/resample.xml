<!-- What both resampling filters can add to their output. -->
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
  <Property name="ComputeGradient"/>
  <Property name="ComputeHessian"/>
  <Property name="ComputeUncertainty"/>
  <Property name="ComputeStandardError"/>
  <Property name="ComputeStability"/>
  <Property name="MarkBlankPointsAndCells"/>
</PropertyGroup>
