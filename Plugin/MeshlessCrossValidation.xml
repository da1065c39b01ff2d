<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="MeshlessCrossValidation" class="vtkMeshlessCrossValidation"
                 label="Meshless Cross Validation">
      <Documentation short_help="Ranks the methods by how well they predict samples left out.">
      Fits each method without some of the samples, and measures its errors at those. The table has
      a row for each, the best first, beside the nearest sample and inverse distance. The second
      output has the samples with their Residual, which shows the suspect ones. The field settings
      apply to every method that has them.
      @gathers@
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection" port_index="0">
@samples_properties@
        <Documentation>The samples.</Documentation>
      </InputProperty>

      <OutputPort index="0" name="Errors"/>
      <OutputPort index="1" name="Residuals"/>

@summary_properties@
@scalars_properties@
      <IntVectorProperty name="Scheme" command="SetScheme" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Leave One Out"/>
          <Entry value="1" text="K Fold"/>
          <Entry value="2" text="Spatial Blocks"/>
        </EnumerationDomain>
        <Documentation>Leave One Out measures interpolation at the spacing of the samples. Spatial Blocks
        measures it across gaps, and suits samples that come in lines or clusters.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Folds" command="SetFolds" number_of_elements="1" default_values="10">
        <IntRangeDomain name="range" min="2"/>
        <Documentation>The number of parts that are left out in turn.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Scheme"
                                   values="1 2"/>
        </Hints>
      </IntVectorProperty>

      <IntVectorProperty name="AllMethods" command="SetAllMethods" number_of_elements="1"
                         default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>Off compares only the method below with the two baselines, and shows its residuals
        instead of those of the best.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Component" command="SetComponent" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <Documentation>The component of an array that has several.</Documentation>
      </IntVectorProperty>

@field_properties@
@values_properties@
      <Hints>
        <ShowInMenu category="Meshless"/>
        <Visibility replace_input="0"/>
        <View port="0" type="SpreadSheetView"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
