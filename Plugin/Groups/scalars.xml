<!-- The one array that a filter works on. Without an association among the default values, pvpython
     would choose it from the active source, even where a script names another input. -->
<StringVectorProperty name="Scalars" command="SetInputArrayToProcess" number_of_elements="5"
                      element_types="0 0 0 0 2" default_values=";;;0;" default_values_delimiter=";"
                      animateable="0">
  <MeshlessArrayDomain name="array_list" attribute_type="Scalars" input_domain_name="any_array">
    <RequiredProperties>
      <Property name="Input" function="Input"/>
    </RequiredProperties>
  </MeshlessArrayDomain>
  <Documentation>The array to work on.</Documentation>
</StringVectorProperty>
