<!-- What the last update chose. -->
<StringVectorProperty name="Summary" command="GetSummary" number_of_elements="1" default_values=""
                      information_only="1" panel_visibility="default" panel_widget="meshless_summary">
  <SimpleStringInformationHelper/>
  <Documentation>What was chosen automatically, and the error at samples left out. The field data
  has more.</Documentation>
</StringVectorProperty>
