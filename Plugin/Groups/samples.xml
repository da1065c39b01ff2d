<!-- The domains of an input of samples. -->
<ProxyGroupDomain name="groups">
  <Group name="sources"/>
  <Group name="filters"/>
</ProxyGroupDomain>
<DataTypeDomain name="input_type">
  <DataType value="vtkDataSet"/>
  <DataType value="vtkTable"/>
</DataTypeDomain>
<InputArrayDomain name="any_array" attribute_type="any-except-field" optional="1"/>
